from django.urls import include, path

from reliability.views import alerts, quality

urlpatterns = [
    path("", include("reliability.views.equipment.urls")),
    path("", include("reliability.views.life.urls")),
    path("", include("reliability.views.forecast.urls")),
    path("", include("reliability.views.studies.urls")),
    path("fault-codes/", alerts.fault_codes, name="fault-codes"),
    path("data-quality/", quality.data_quality, name="data-quality"),
    path("data-quality/readings/<int:pk>/", quality.settle_reading, name="settle-reading"),
    path("data-quality/presence/", quality.confirm_presence, name="confirm-presence"),
]
