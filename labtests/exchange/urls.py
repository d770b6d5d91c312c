from django.urls import path

from . import views

urlpatterns = [
    path("imports/statement.xlsx", views.statement_template, name="statement-template"),
    path("sites/<int:site_id>/import/", views.upload, name="site-import"),
    path("imports/<int:import_id>/", views.page, name="import"),
    path("imports/<int:import_id>/discard/", views.discard, name="import-discard"),
    path("imports/<int:import_id>/original/", views.original, name="import-original"),
    path("imports/<int:import_id>/report/", views.report, name="import-report"),
    path("imports/<int:import_id>/mapping/", views.save_mapping, name="import-mapping-save"),
    path("imports/mappings/", views.mappings, name="import-mappings"),
    path("imports/mappings/<int:mapping_id>/delete/", views.delete_mapping, name="import-mapping-delete"),
]
