import re
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders

from labtests.views.manual import PAGES


def test_each_role_opens_its_own_page_with_pictures_that_exist(lab):
    for role, title in PAGES.items():
        page = lab.browser(getattr(lab, role)).get("/manual/").text
        pictures = re.findall(r'<img src="/static/(manual/[^"?]+)', page)
        assert f"<h1>{title}</h1>" in page
        assert pictures
        assert all(map(finders.find, pictures))
    assert lab.browser(lab.admin).get("/manual/nobody/").status_code == 404


def test_every_control_that_the_manual_names_is_in_the_interface():
    root = Path(settings.ASSETS)
    sources = [*root.glob("templates/**/*.html"), *root.glob("static/js/**/*.js"), *root.glob("[lp]*s/**/*.py")]
    manual, interface = (
        " ".join(path.read_text() for path in sources if (path.parent.name == "manual") == wanted)
        for wanted in (True, False)
    )
    named = set(re.findall(r"<q>(.+?)</q>", manual))
    assert len(named) > 40
    assert {name for name in named if name.lower() not in interface.lower()} == set()
