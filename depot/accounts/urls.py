from django.contrib.auth.views import LogoutView
from django.urls import path

from depot.accounts.views import account, people
from depot.accounts.views.login import LoginView
from fleet.access import public

urlpatterns = [
    path("login/", public(LoginView.as_view()), name="login"),
    path("logout/", public(LogoutView.as_view()), name="logout"),
    path("account/", account.account, name="account"),
    path("depots/new/", account.new_depot, name="new-depot"),
    path("depots/<int:pk>/switch/", account.switch_depot, name="switch-depot"),
    path("people/", people.people, name="people"),
    path("people/<int:pk>/", people.change_person, name="change-person"),
    path("people/tokens/<int:pk>/revoke/", people.revoke, name="revoke-token"),
]
