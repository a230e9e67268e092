from django.urls import path, register_converter

from fleet.records import KINDS, Kind
from fleet.sorting.views import sorting_page
from fleet.views import changes, editing, lists, merging, settings


class KindConverter:
    regex = "|".join(KINDS)

    def to_python(self, value: str) -> Kind:
        return KINDS[value]

    def to_url(self, value: Kind | str) -> str:
        return value if isinstance(value, str) else value.name


register_converter(KindConverter, "record_kind")

urlpatterns = [
    path("records/", lists.logs, name="logs"),
    path("records/<record_kind:kind>/", lists.record_list, name="records"),
    path("records/<record_kind:kind>/add/", editing.add_record, name="add-record"),
    path("records/<record_kind:kind>/<int:pk>/", editing.edit_record, name="edit-record"),
    path("records/<record_kind:kind>/merge/", merging.merge_records, name="merge"),
    path("sorting/", sorting_page, name="sorting"),
    path("changes/", changes.change_list, name="changes"),
    path("changes/<int:pk>/", changes.change_detail, name="change"),
    path("settings/", settings.depot_settings, name="settings"),
    path("settings/starter/", settings.take_starter, name="starter"),
]
