from django.urls import path

from reliability.views.equipment import listing

urlpatterns = [
    path("equipment/", listing.equipment_list, name="equipment"),
]
