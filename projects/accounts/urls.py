from django.contrib.auth.views import LogoutView
from django.urls import path

from .views import entry, own, users

urlpatterns = [
    path("login/", entry.Login.as_view(), name="login"),
    path("login/code/", entry.login_code, name="login-code"),
    path("login/forgotten/", entry.forgotten, name="password-forgotten"),
    path("login/link/<str:token>/", entry.password_link, name="password-link"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("setup/<slug:token>/", entry.first_admin, name="setup"),
    path("account/", own.account, name="account"),
    path("account/notices/", own.notices, name="account-notices"),
    path("account/second-factor/new/", own.enrol, name="factor-new"),
    path("account/second-factor/", own.change_factor, name="factor-change"),
    path("password/", own.change_password, name="password"),
    path("users/", users.users, name="users"),
    path("users/new/", users.edit_user, name="user-new"),
    path("users/<int:pk>/", users.edit_user, name="user-edit"),
    path("users/<int:pk>/invite/", users.invite, name="user-invite"),
    path("users/<int:pk>/second-factor/remove/", users.remove_factor, name="user-factor-remove"),
]
