from django.urls import path

from . import views

urlpatterns = [
    path("review/", views.review_list, name="review"),
    path("drafts/", views.drafts, name="drafts"),
    path("batches/<int:pk>/", views.batch_page, name="batch"),
]
