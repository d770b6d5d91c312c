from django.urls import path

from . import label_views, lists, views

urlpatterns = [
    path("orders/", lists.orders, name="orders"),
    path("sites/<int:site_id>/orders/", lists.orders, name="site-orders"),
    path("sites/<int:site_id>/orders/new/", views.new, name="order-new"),
    path("orders/<int:pk>/", views.order_page, name="order"),
    path("orders/<int:pk>/edit/", views.edit, name="order-edit"),
    path("orders/<int:pk>/close/", views.close, name="order-close"),
    path("orders/<int:pk>/cancel/", views.cancel, name="order-cancel"),
    path("orders/<int:pk>/reopen/", views.reopen, name="order-reopen"),
    path("ordered/<int:pk>/start/", views.start, name="ordered-start"),
    path("orders/<int:pk>/labels/", label_views.of_order, name="order-labels"),
    path("samples/<int:pk>/label/", label_views.of_sample, name="sample-label"),
    path("sites/<int:site_id>/labels/", label_views.of_picked, name="picked-labels"),
]
