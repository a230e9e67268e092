from django.urls import path

from reliability.views.forecast import accuracy, bench, equipment, vehicle

urlpatterns = [
    path("test-bench/", bench.bench, name="test-bench"),
    path("test-bench/confirm/<int:pk>/", bench.confirm, name="confirm-reading"),
    path("vehicles/<int:pk>/diagnostics/", vehicle.diagnostics, name="vehicle-diagnostics"),
    path("equipment/<int:pk>/diagnostics/", equipment.diagnostics, name="equipment-diagnostics"),
    path("accuracy/", accuracy.accuracy, name="accuracy"),
]
