from django.urls import path

from reliability.studies import STUDIES
from reliability.views.studies import builder, pages, scenarios
from reliability.views.studies.frame import address_of, route_of

urlpatterns = [
    path("availability/systems/", builder.builder, name="study-systems"),
    path("scenarios/<int:pk>/delete/", scenarios.delete, name="delete-scenario"),
]
for kind in STUDIES.values():
    address, route = address_of(kind), route_of(kind)
    comparison = path(f"{address}compare/", scenarios.compare, {"kind": kind}, name=f"compare-{kind.name}")
    urlpatterns.append(comparison)
    if kind.name in pages.CHARTS:
        urlpatterns.append(path(address, pages.study_page, {"kind": kind}, name=route))
