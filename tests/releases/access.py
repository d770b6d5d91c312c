"""What opens the invented laboratory of every release. These never change."""

from django.test import Client

PASSWORD = "invented laboratory 1"
TOKEN = "gw_" + "0" * 64


def ask(path):
    """The API's answer to the head."""
    response = Client().get(f"/api/v1/{path}", headers={"Host": "localhost", "Authorization": f"Bearer {TOKEN}"})
    assert response.status_code == 200, (path, response.getvalue())
    return response.json()
