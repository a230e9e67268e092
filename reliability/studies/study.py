from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import figure
from fleet.models import Depot
from fleet.tables import Column
from reliability.analysis.studies import Subject
from reliability.models import Run
from reliability.studies.facts import Facts
from reliability.studies.inputs import ChoiceInput, Input, NumberInput, Range


class Headline(NamedTuple):
    label: str
    value: str
    note: str = ""


class Study:
    """`read` asks for each input in turn, so a default may rest on an earlier one; `solve` then answers.

    `name` is that of the study's report and of its saved scenarios, so it must not change.
    """

    name: ClassVar[str]
    title: ClassVar[Any]
    description: ClassVar[Any]
    columns: ClassVar[Sequence[Column]]
    words: ClassVar[Mapping[str, Mapping[Any, Any]]] = {}  # for the columns that hold codes

    def __init__(self, facts: Facts, given: Mapping[str, Any]) -> None:
        self.facts, self.given = facts, given
        self.inputs: list[Input] = []
        self.refusal = ""
        try:
            self.read()
            if not (self.mistakes or self.missing):
                self.solve()
        except Refused as problem:
            self.refusal = problem.reason

    def read(self) -> None:
        raise NotImplementedError

    def solve(self) -> None:
        raise NotImplementedError

    def headlines(self) -> list[Headline]:
        raise NotImplementedError

    def rows(self) -> Iterable[dict[str, Any]]:
        raise NotImplementedError

    @property
    def depot(self) -> Depot:
        return self.facts.depot

    @property
    def run(self) -> Run | None:
        return self.facts.run

    @property
    def typed(self) -> dict[str, Any]:
        """What a scenario stores."""
        return {entry.key: entry.typed for entry in self.inputs if entry.typed is not None}

    @property
    def mistakes(self) -> list[Input]:
        return [entry for entry in self.inputs if entry.error]

    @property
    def missing(self) -> list[Input]:
        return [entry for entry in self.inputs if entry.value is None and not (entry.optional or entry.error)]

    @property
    def advice(self) -> list[str]:
        return list(dict.fromkeys(entry.advice for entry in self.missing if entry.advice))

    @cached_property
    def problem(self) -> str:
        """Why there is no answer; empty if there is one."""
        if self.mistakes:
            return " ".join(f"{entry.label}: {entry.error}" for entry in self.mistakes)
        if self.missing:
            return " ".join([_("No data."), *self.advice])
        return self.refusal

    def ask(self, entry: Input) -> Any:
        entry.take(self.given.get(entry.key))
        self.inputs.append(entry)
        return entry.value

    def recorded(
        self, key: str, label: str, range: Range, default: Any, advice: str = "", **more: Any
    ) -> Any:
        return self.ask(NumberInput(key, label, default, range=range, advice=advice, **more))

    def assumed(self, key: str, label: str, range: Range, default: Any, **more: Any) -> Any:
        return self.recorded(key, label, range, default, assumed=True, **more)

    def ask_subject(self) -> Subject:
        choices = {"": _("The whole vehicle")} | {kind["code"]: kind["name"] for kind in self.facts.types}
        code = self.ask(ChoiceInput("equipment", _("Equipment"), "", choices=choices))
        return self.facts.equipment(code) if code else self.facts.digest["vehicle"]

    def priced(self, label: str) -> str:
        return f"{label}, {self.depot.currency}" if self.depot.currency else label

    def money(self, amount: float) -> str:
        """To four significant digits: these sums rest on assumptions."""
        return f"{figure(float(f'{amount:.4g}'))} {self.depot.currency}".strip()


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor
