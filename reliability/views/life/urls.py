from django.urls import path

from reliability.views.life import breakdown, law, repairs, rules, sheet, units

urlpatterns = [
    path("equipment/<int:pk>/life/", law.life, name="equipment-life"),
    path("equipment/<int:pk>/repairs/", repairs.repairs, name="equipment-repairs"),
    path("equipment/<int:pk>/breakdown/", breakdown.breakdown, name="equipment-breakdown"),
    path("equipment/<int:pk>/rules/", rules.rules, name="equipment-rules"),
    path("life-data/", sheet.life_data, name="life-data"),
    path("units/", units.units, name="units"),
    path("units/fit/", units.fit, name="fit-unit"),
    # A serial number may hold any character, so it goes in the query.
    path("units/trace/", units.unit, name="unit"),
]
