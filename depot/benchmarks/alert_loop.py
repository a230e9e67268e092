"""What acting on fault codes gains in a simulated depot, at the hours of its round and beside an oracle."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from depot.benchmarks.closed_loop import _bounded as bounded
from depot.benchmarks.closed_loop.oracle import oracle_of
from depot.benchmarks.closed_loop.trial import RUN_UP_DAYS, SCORED_VEHICLES
from depot.benchmarks.closed_loop.trial import _Year as Year
from depot.benchmarks.tools import Measurement
from depot.planning.plan import make_plan
from depot.planning.workshop import Workshop
from depot.simulation import FLEETS, Fleet, World, simulate
from depot.simulation.alerts import Alerts, Sensor, code_names, echo_alerts, idle_alerts, repeated
from depot.simulation.defects import Defects, draw_defects, found_at, incidents_under
from depot.simulation.following import Knowledge, Learner, inspections_done
from depot.simulation.rounds import rounds_kept
from reliability.analysis.alerts.learning import Pair, learn
from reliability.analysis.alerts.warnings import warnings_of
from reliability.analysis.alerts.watches import Watch, watches_of
from reliability.history import History, Incidents, Services
from reliability.methods.alerts.episodes import Episodes
from reliability.methods.arrays import YEAR_DAYS, Floats, Ints

SENSORS = (
    Sensor("1208:3", "doors", sensed_share=0.5, false_per_year=3),
    Sensor("3216:2", "collectors", sensed_share=0.6, false_per_year=4),
    Sensor("117:1", "air", sensed_share=0.7, false_per_year=4),
)
DEAF = tuple(sensor._replace(sensed_share=0) for sensor in SENSORS)
# A sensor notices a defect within this share of the time that the defect takes to stop the vehicle.
NOTICED_WITHIN = 0.4
# The depot learns anew this often. It also plans anew on the morning after any warning.
LEARN_DAYS = 28

Watching = Callable[[History, dict[str, Episodes]], Sequence[Watch]]


class Outcome(NamedTuple):
    """In percent of the round's failures and hours."""

    gain: float
    hours: float


class Trial(NamedTuple):
    without: Outcome
    with_alerts: Outcome
    true_pairs: int  # acted on at the end
    other_pairs: int  # acted on at any time


def run(quick: bool) -> Iterator[Measurement]:
    fleet, days, seeds = replace(FLEETS["mixed"], vehicles=40), 112, 8
    if quick:
        fleet, days, seeds = replace(fleet, vehicles=6, years=1), 3, 2
    for name, sensors in (("some codes foretell", SENSORS), ("no code means anything", DEAF)):
        depots = [_Depot.of(fleet, sensors, days, seed) for seed in range(1, seeds + 1)]
        trials = [trial(depot) for depot in depots]
        figures = [*_figures(trials), *(_beside_oracle(depots, trials) if sensors is SENSORS else ())]
        yield from (figure._replace(name=f"{name}: {figure.name}") for figure in figures)


def _figures(trials: list[Trial]) -> Iterator[Measurement]:
    without, with_alerts, true_pairs, other_pairs = map(np.array, zip(*trials, strict=True))
    for name, outcomes in (("without alerts", without), ("with alerts", with_alerts)):
        yield Measurement(f"gain {name}, %", bounded(outcomes[:, 0]))
        yield Measurement(f"hours {name}, % of the round's", bounded(outcomes[:, 1]), "at most 100")
    yield Measurement("gain added by alerts, points", bounded((with_alerts - without)[:, 0]), "0 or more")
    yield Measurement("true pairs acted on, in all runs", str(true_pairs.sum()))
    yield Measurement("other pairs ever acted on, in all runs", str(other_pairs.sum()), "0")


def _beside_oracle(depots: list["_Depot"], trials: list[Trial]) -> Iterator[Measurement]:
    deaf = _oracle_outcomes(depots, False, [own.without for own in trials])
    told = _oracle_outcomes(depots, True, [own.with_alerts for own in trials])
    for name, outcomes in (("without alerts", deaf), ("with alerts", told)):
        yield Measurement(f"the oracle's gain {name}, %", bounded(outcomes[:, 0]))
        yield Measurement(f"the oracle's hours {name}, % of the round's", bounded(outcomes[:, 1]))
    yield Measurement("gain added to the oracle's by alerts, points", bounded((told - deaf)[:, 0]))
    if (told[:, 0] > 0).all():
        shares = 100 * np.array([own.with_alerts.gain for own in trials]) / told[:, 0]
        yield Measurement("share of the oracle's gain, %", bounded(shares), "at least 85")


def trial(depot: "_Depot") -> Trial:
    watched: list[set[Pair]] = []

    def learnt(history: History, episodes: dict[str, Episodes]) -> list[Watch]:
        watches = watches_of(learn(history, episodes))
        watched.append(_pairs(watches))
        return watches

    without = depot.outcome(depot.followed(Learner(), lambda *_: []))
    with_alerts = depot.outcome(depot.followed(Learner(), learnt))
    true = _pairs(_true_watches(depot))
    return Trial(without, with_alerts, len(watched[-1] & true), len(set[Pair]().union(*watched) - true))


def _oracle_outcomes(depots: list["_Depot"], with_alerts: bool, beside: list[Outcome]) -> Floats:
    """A first run corrects its budget, so that it spends the hours that the product did."""

    def outcome(depot: _Depot, share: float) -> Outcome:
        fleet, watches = depot.world.fleet, _true_watches(depot) if with_alerts else []
        hours_per_day = share * fleet.vehicles * fleet.round_minutes / fleet.round_days / 60
        return depot.outcome(depot.followed(_oracle(depot, with_alerts), lambda *_: watches, hours_per_day))

    spent = outcome(depots[0], 1).hours
    share = float(np.mean([own.hours for own in beside])) / spent if spent else 1
    return np.array([outcome(depot, share) for depot in depots])


def _pairs(watches: Sequence[Watch]) -> set[Pair]:
    return {(watch.code, watch.equipment_id) for watch in watches}


@dataclass(frozen=True)
class _Depot:
    world: World
    sensors: tuple[Sensor, ...]
    before: History
    until: float
    defects: Defects
    code: Ints  # for each defect; -1 where no sensor notices it
    noticed: Floats
    idle: Alerts
    # Further draws of the defects that no sensor notices, to take luck out of the gain.
    further: Defects

    @classmethod
    def of(cls, fleet: Fleet, sensors: tuple[Sensor, ...], days: int, seed: int) -> "_Depot":
        rng, (world, before) = np.random.default_rng([seed, 2]), simulate(fleet, seed)
        until = world.end + days
        defects = draw_defects(world, rng, world.start, until)
        before = replace(before, incidents=incidents_under(before, defects, world.start))
        code = _sensed(world, sensors, defects, rng)
        delay = np.where(code >= 0, defects.surfaces - defects.arises, 0)
        noticed = defects.arises + delay * rng.uniform(0, NOTICED_WITHIN, len(defects))
        harmful = replace(world, harmless_per_day=0 * world.harmless_per_day)
        further = draw_defects(
            harmful, rng, world.end - RUN_UP_DAYS, until, SCORED_VEHICLES // fleet.vehicles
        )
        further = further.take(_sensed(world, sensors, further, rng) < 0)
        return cls(
            world,
            sensors,
            before,
            until,
            defects,
            code,
            noticed,
            idle_alerts(world, sensors, rng, until),
            further,
        )

    def episodes(self, history: History) -> dict[str, Episodes]:
        """A sensor's code stays on until its defect is found, or stops the vehicle."""
        sensed, log = self.code >= 0, history.incidents.take(history.incidents.failure)
        defects = self.defects.take(sensed)
        first = Alerts(self.code[sensed], defects.vehicle, self.noticed[sensed])
        true = repeated(first, np.minimum(defects.surfaces, found_at(history, defects)))
        alerts = Alerts.joined(true, self.idle, echo_alerts(self.sensors, log.vehicle, log.at))
        return alerts.take(alerts.at < history.end).episodes(code_names(self.sensors))

    def followed(
        self, knowledge: Knowledge, watching: Watching, hours_per_day: float | None = None
    ) -> History:
        workshop = Workshop(horizon_days=LEARN_DAYS, inspection_hours_per_day=hours_per_day)
        history, earlier, known = self.before, None, set[tuple[int, int, float]]()
        while history.end < self.until:
            episodes, learning = self.episodes(history), (history.end - self.world.end) % LEARN_DAYS == 0
            if learning:
                (types, outlook), watches = knowledge(history), watching(history, episodes)
            warnings = warnings_of(history, watches, episodes)
            now = {(warning.vehicle, warning.type, warning.start) for warning in warnings.open}
            if learning or now - known:
                plan = make_plan(
                    history, types, replace(outlook, warnings=warnings), workshop, earlier=earlier
                )
                planned, earlier = inspections_done(plan, LEARN_DAYS), plan.due
            known, today = now, planned.take(np.floor(planned.at) == history.end)
            history = replace(history, end=history.end + 1, services=Services.joined(history.services, today))
            logged = incidents_under(history, self.defects, since=history.end - 1)
            history = replace(history, incidents=Incidents.joined(history.incidents, logged))
        return history

    def outcome(self, history: History) -> Outcome:
        rounds = Services.joined(self.before.services, rounds_kept(self.world, self.before, self.until))
        usual = self._scored(replace(self.before, end=self.until, services=rounds))
        return Outcome(*self._scored(history).against(usual)[:2])

    def _scored(self, history: History) -> Year:
        """In failures of all the further copies together."""

        def year(defects: Defects) -> Year:
            inside = (defects.surfaces >= self.world.end) & (defects.surfaces < self.until)
            return Year.of(history, self.world, defects.take(inside), Workshop())

        unsensed, sensed = year(self.further), year(self.defects.take(self.code >= 0))
        copies = SCORED_VEHICLES // self.world.fleet.vehicles
        return unsensed._replace(failures=unsensed.failures + copies * sensed.failures)


def _type_of(world: World, sensor: Sensor) -> int:
    return [facts.code for facts in world.types].index(sensor.equipment)


def _sensed(world: World, sensors: tuple[Sensor, ...], defects: Defects, rng: np.random.Generator) -> Ints:
    code, draw = np.full(len(defects), -1), rng.random(len(defects))
    growing = np.isfinite(defects.surfaces) & (defects.surfaces > defects.arises)
    for index, sensor in enumerate(sensors):
        code[growing & (defects.type == _type_of(world, sensor)) & (draw < sensor.sensed_share)] = index
    return code


def _true_watches(depot: _Depot) -> list[Watch]:
    """Each true code gets its check on the next day."""
    world, watches = depot.world, []
    for sensor in depot.sensors:
        type = _type_of(world, sensor)
        if true := sensor.sensed_share * world.fleet.types[type].defects:
            sent = true + sensor.false_per_year
            watches.append(Watch(sensor.code, world.types[type].id, "", 7, 0, true / sent, sent / YEAR_DAYS))
    return watches


def _oracle(depot: _Depot, with_alerts: bool) -> Knowledge:
    """Its intervals are set by the true rates of those defects that the checks will leave."""
    world, left = depot.world, np.ones(len(depot.world.types))
    for sensor in depot.sensors if with_alerts else ():
        left[_type_of(world, sensor)] -= sensor.sensed_share * (1 - world.fleet.missed_share)
    types = tuple(
        kind._replace(defects=kind.defects * share)
        for kind, share in zip(world.fleet.types, left, strict=True)
    )
    world = replace(
        world, fleet=replace(world.fleet, types=types), defects_per_day=world.defects_per_day * left[:, None]
    )
    return oracle_of(world, make_plan(depot.before, *Learner()(depot.before), Workshop(horizon_days=1)))
