from django.urls import include, path

urlpatterns = [
    # First, since most requests are for it.
    path("api/", include("depot.api.urls")),
    path("", include("depot.workshop.urls")),
    path("", include("depot.accounts.urls")),
    path("", include("depot.operation.urls")),
    path("", include("depot.pages.urls")),
    path("", include("reliability.views.urls")),
    path("", include("fleet.views.urls")),
    path("", include("fleet.importing.urls")),
]

handler400 = "depot.api.index.bad_request"
