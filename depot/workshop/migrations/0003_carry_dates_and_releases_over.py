from django.db import migrations


def describe_kept_dates(apps, schema_editor):
    """Assumed dates carry on. Other inspections follow from the records, since these may hold a mistake."""
    for kept in apps.get_model("planning", "KeptDates").objects.select_related("depot"):
        nodes = kept.nodes
        dates = zip(nodes["last_service"], nodes["inspection"], strict=True)
        nodes["inspection"] = [day if served is None else None for served, day in dates]
        last_ids = {
            "vehicles": max(nodes["vehicle_id"], default=0),
            "equipment": max(nodes["equipment_id"], default=0),
        }
        kept.footing, kept.sighting, kept.pinned = {"last_ids": last_ids}, True, bool(kept.depot.as_of)
        kept.save()


def name_holds_by_id(apps, schema_editor):
    types = apps.get_model("fleet", "EquipmentType").objects.values_list("depot", "pk", "name", "code")
    keys = {}
    for depot, pk, name, code in types:
        for cause in ("overdue", "past_limit"):
            keys.setdefault((depot, f"{cause}:{name or code}"), []).append(f"{cause}:{pk}")
    for clearance in apps.get_model("planning", "Clearance").objects.all():
        clearance.covers = [new for key in clearance.covers for new in keys.get((clearance.depot_id, key), [key])]
        clearance.save()


class Migration(migrations.Migration):
    dependencies = [("planning", "0002_footing_and_logged_services")]

    operations = [migrations.RunPython(describe_kept_dates), migrations.RunPython(name_holds_by_id)]
