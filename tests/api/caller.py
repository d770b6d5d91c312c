from functools import cache, partialmethod

import jsonschema_rs
from django.test import Client
from django.urls import resolve

from labtests.api import tokens
from labtests.api.resources.about import description


@cache
def _validator(route, method, status):
    path = "/" + route.replace("<int:", "{").replace("<slug:", "{").replace(">", "}")
    answers = description()["paths"][path][method]["responses"]
    schema = (answers.get(str(status)) or answers["4XX"])["content"]["application/json"]["schema"]
    return jsonschema_rs.validator_for(schema | {"components": description()["components"]})


class Caller:
    """Every answer must have the expected status and agree with the schema."""

    def __init__(self, secret):
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})

    @classmethod
    def of(cls, user, **options):
        return cls(tokens.create(user, "Тест", **options))

    def call(self, method, path, body=None, status=200, form=False):
        options = {} if form or method == "get" else {"content_type": "application/json"}
        self.last = response = getattr(self.client, method)(f"/api/v1/{path}", body, **options)
        assert response.status_code == status, response.getvalue()
        if response.get("Content-Type") != "application/json":
            return response.getvalue()
        _validator(resolve(f"/api/v1/{path.partition('?')[0]}").route, method, status).validate(response.json())
        return response.json()

    get = partialmethod(call, "get")
    post = partialmethod(call, "post")
    put = partialmethod(call, "put")
    patch = partialmethod(call, "patch")
    delete = partialmethod(call, "delete")

    def seen(self, path, **more):
        return {"version": self.get(path)["version"], **more}


def fields(refusal):
    return [error["field"] for error in refusal["errors"]]
