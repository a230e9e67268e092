from django.urls import path

from depot.operation import freshness

urlpatterns = [path("freshness/", freshness.freshness, name="freshness")]
