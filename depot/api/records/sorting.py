"""Finds the equipment of incidents that a client describes in words."""

from typing import Any

from fleet.names import UNSORTED, fold
from fleet.records import Batch
from fleet.sorting.catalogue import unsorted_type
from fleet.sorting.intake import FreeText, Intake, described


def sort_items(batch: Batch, items: list[Any], creating_types: bool) -> None:
    """An item with a note and no equipment is always given a type, if only `unsorted`.

    Clients rely on the refusal of equipment that the depot lacks. So words in its place are taken only where
    the sorter is confident, and a code never is.
    """
    if any(item.get("equipment") == UNSORTED for item in items):
        unsorted_type(batch)
    Intake(batch).fill([item for item in items if item.get("equipment") in (None, "") and item.get("note")])
    worded = [] if creating_types else [item for item in items if _is_words(batch, item.get("equipment"))]
    trials = [described(item) for item in worded]
    Intake(batch, FreeText(strict=True)).fill(trials)
    for item, trial in zip(worded, trials, strict=True):
        if "equipment_guessed" in trial and trial["equipment"] != item["equipment"]:
            item.update(trial)


def _is_words(batch: Batch, equipment: object) -> bool:
    if not isinstance(equipment, str) or fold(equipment) in batch.lookup.ids("equipment"):
        return False
    is_one_word = len(equipment.split()) <= 1
    return not is_one_word or not (equipment == equipment.upper() or any(map(str.isdigit, equipment)))
