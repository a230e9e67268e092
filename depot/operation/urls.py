from django.urls import include, path

from depot.operation import freshness, health, runs

urlpatterns = [
    path("freshness/", freshness.freshness, name="freshness"),
    path("healthz", health.health, name="health"),
    path("runs/", runs.runs, name="runs"),
    path("", include("depot.operation.deliveries.urls")),
]
