"""Spreads a run's equipment types over the workers, through a folder that they share.

The run's owner puts the history it read in the folder, so that all work on one revision. Whoever holds a
type's file lock analyses that type and leaves the result. The owner works too, and finally takes each
lock in turn and does whatever is missing. So a run needs no other worker, and outlives any that dies.
"""

import logging
import pickle
import secrets
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from filelock import FileLock, Timeout

from reliability.analysis.types import TypeResult, analyse_type
from reliability.history import History

log = logging.getLogger(__name__)

# How long the owner waits for a type that a living worker has taken.
PATIENCE_SECONDS = 60.0


def analyse_shared(
    history: History, depot_id: int, invite: Callable[[int, str, int], None]
) -> list[TypeResult]:
    """For the holder of the run lock. `invite(depot_id, offer, types)` asks others to `join_in`."""
    offer = secrets.token_hex(8)
    folder = _folder(depot_id, offer)
    folder.mkdir(parents=True)
    try:
        # Worked out once here, it travels with the history instead of being repeated by each worker.
        _ = history.counted_incidents
        _store(folder / "history", history)
        invite(depot_id, offer, len(history.types))
        _take_free_types(folder, history)
        return [_collect(folder, history, type) for type in range(len(history.types))]
    finally:
        # With it goes whatever a killed run of this depot left behind.
        shutil.rmtree(folder.parent, ignore_errors=True)


def join_in(depot_id: int, offer: str) -> None:
    folder = _folder(depot_id, offer)
    # The folder goes when the run has all its types, which may be at any moment.
    with suppress(FileNotFoundError):
        if taken := _take_free_types(folder, _load(folder / "history")):
            log.info("Analysed %d equipment types for another worker's run", taken)


def _folder(depot_id: int, offer: str) -> Path:
    return settings.DEPOT_HOME / "runs" / str(int(depot_id)) / bytes.fromhex(offer).hex()


def _take_free_types(folder: Path, history: History) -> int:
    taken = 0
    for type in range(len(history.types)):
        result = folder / str(type)
        if not (folder / "history").exists():
            break
        with suppress(Timeout), FileLock(f"{result}.lock", timeout=0):
            if not result.exists():
                _store(result, analyse_type(history, type))
                taken += 1
    return taken


def _collect(folder: Path, history: History, type: int) -> TypeResult:
    result = folder / str(type)
    with suppress(Timeout, FileNotFoundError), FileLock(f"{result}.lock", timeout=PATIENCE_SECONDS):
        return _load(result)
    return analyse_type(history, type)


def _store(path: Path, value: object) -> None:
    draft = path.with_suffix(".part")
    with draft.open("wb") as file:
        pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
    draft.replace(path)


def _load(path: Path) -> Any:
    # Only this installation writes here, in the folder that also holds its secret key.
    with path.open("rb") as file:
        return pickle.load(file)
