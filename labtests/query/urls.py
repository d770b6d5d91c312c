from django.urls import path

from . import api, views

urlpatterns = [
    path("query/", views.page, name="query"),
    path("query/result.xlsx", views.download, {"kind": "xlsx"}, name="query-xlsx"),
    path("query/result.csv", views.download, {"kind": "csv"}, name="query-csv"),
    path("ui/query/ids/", api.ids, name="ui-query-ids"),
]
