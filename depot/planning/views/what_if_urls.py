from django.urls import path

from depot.planning.views.what_if import what_if

urlpatterns = [path("plan/what-if/", what_if, name="what-if")]
