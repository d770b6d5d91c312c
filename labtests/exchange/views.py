from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.models import Site
from projects.web.request import Request

from .importing import import_statement
from .limits import MAX_FILE_BYTES


class UploadForm(forms.Form):
    file = forms.FileField(label="Файл ведомости", widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.tsv,.txt"}))


def upload(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    require(request.user, Right.ENTER_DATA)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    report = None
    if form.is_valid():
        file = form.cleaned_data["file"]
        report = import_statement(request.user, site.code, file.name, file.read(MAX_FILE_BYTES + 1))
    return render(request, "exchange/import.html", {"site": site, "form": form, "report": report})
