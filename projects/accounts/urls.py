from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from . import services, views

_login = LoginView.as_view(
    template_name="accounts/login.html", extra_context={"not_set_up": lambda: services.setup_token() is not None}
)

urlpatterns = [
    path("login/", _login, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", views.change_password, name="password"),
    path("setup/<slug:token>/", views.first_admin, name="setup"),
    path("users/", views.users, name="users"),
    path("users/new/", views.edit_user, name="user-new"),
    path("users/<int:pk>/", views.edit_user, name="user-edit"),
]
