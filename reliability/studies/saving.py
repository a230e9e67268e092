import json
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.records import Batch
from fleet.records.overtaking import refuse_if_overtaken
from reliability.models import Scenario
from reliability.studies.inputs import NAME

KIND = "scenarios"
MOST_SCENARIOS = 200


def save_scenario(
    batch: Batch,
    study: str,
    name: str,
    inputs: dict[str, Any],
    opened: Scenario | None = None,
    opened_at: int | None = None,
) -> Scenario:
    """A new name makes a new scenario. Only the one that was opened can be replaced."""
    if not (name := NAME.clean(name)):
        raise Refused(_("Give the scenario a name."))
    saved = batch.depot.scenarios.filter(study=study)
    scenario = saved.filter(name=name).first()
    if scenario and scenario.inputs == inputs:
        return scenario
    if scenario and scenario != opened:
        raise Refused(
            _("“%(name)s” is taken. Pick another name, or open that one to change it.") % {"name": name}
        )
    if scenario:
        refuse_if_overtaken(batch.depot, KIND, scenario.pk, opened_at)
    if not scenario and saved.count() >= MOST_SCENARIOS:
        raise Refused(
            _("A study keeps at most %(most)d scenarios. Delete one first.") % {"most": MOST_SCENARIOS}
        )
    before = _state(scenario) if scenario else None
    scenario = scenario or Scenario(depot=batch.depot, study=study, name=name)
    scenario.inputs, scenario.saved_by, scenario.saved_at = inputs, batch.change.who, timezone.now()
    scenario.save()
    batch.record(KIND, scenario.pk, before, _state(scenario))
    return scenario


def delete_scenario(batch: Batch, scenario: Scenario, opened_at: int | None = None) -> None:
    refuse_if_overtaken(batch.depot, KIND, scenario.pk, opened_at)
    if batch.depot.scenarios.filter(pk=scenario.pk).delete()[0]:
        batch.record(KIND, scenario.pk, _state(scenario), None)


def _state(scenario: Scenario) -> dict[str, Any]:
    inputs = json.dumps(scenario.inputs, ensure_ascii=False)
    return {"study": scenario.study, "name": scenario.name, "inputs": inputs}
