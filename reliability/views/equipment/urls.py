from django.urls import path

from reliability.views.equipment import listing, safety

urlpatterns = [
    path("equipment/", listing.equipment_list, name="equipment"),
    path("equipment/safety/", safety.safety, name="equipment-safety"),
]
