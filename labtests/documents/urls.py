from django.urls import path

from . import views

urlpatterns = [
    path("sites/<int:site_id>/documents/", views.documents, name="site-documents"),
    path("documents/<int:pk>/file/", views.document_file, name="document-file"),
    path("sites/<int:site_id>/summary/", views.summary_page, name="site-summary"),
    path("sites/<int:site_id>/summary/state/", views.summary_state, name="summary-state"),
    path("sites/<int:site_id>/summary/sign/", views.sign, name="summary-sign"),
    path("elements/<int:pk>/recommendations/new/", views.new_recommendation, name="recommendation-new"),
    path("recommendations/<int:pk>/", views.recommendation, name="recommendation"),
    path("recommendations/<int:pk>/withdraw/", views.withdraw, name="recommendation-withdraw"),
]
