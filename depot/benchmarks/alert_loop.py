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
from reliability.analysis.alerts.learning import learn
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


class Trial(NamedTuple):
    """Gains in percent of the round's failures, and hours in percent of its hours."""

    without: float
    hours_without: float
    with_alerts: float
    hours_with: float
    oracle: float
    hours_oracle: float
    true_pairs: float
    false_pairs: float


def run(quick: bool) -> Iterator[Measurement]:
    vehicles, years, days, seeds = (6, 1, 3, 2) if quick else (40, 2, 112, 6)
    fleet = replace(FLEETS["mixed"], vehicles=vehicles, years=years)
    for name, sensors in (("some codes foretell", SENSORS), ("no code means anything", DEAF)):
        trials = Trial(*np.array([trial(fleet, sensors, days, seed) for seed in range(1, seeds + 1)]).T)
        figures = [
            ("gain without alerts, %", trials.without, ""),
            ("gain with alerts, %", trials.with_alerts, ""),
            ("gain added by alerts, points", np.subtract(trials.with_alerts, trials.without), "0 or more"),
            ("hours without alerts, % of the round's", trials.hours_without, "at most 100"),
            ("hours with alerts, % of the round's", trials.hours_with, "at most 100"),
            ("other pairs acted on at the end", trials.false_pairs, "0"),
        ]
        if sensors is SENSORS:
            share = 100 * np.divide(trials.with_alerts, trials.oracle)
            figures += [
                ("true pairs acted on at the end", trials.true_pairs, str(len(SENSORS))),
                ("the oracle's gain, %", trials.oracle, ""),
                ("the oracle's hours, % of the round's", trials.hours_oracle, ""),
                ("share of the oracle's gain, %", share, "at least 85"),
            ]
        for figure, values, aim in figures:
            yield Measurement(f"{name}: {figure}", bounded(np.asarray(values)), aim)


def trial(fleet: Fleet, sensors: tuple[Sensor, ...], days: int, seed: int) -> Trial:
    depot = _Depot.of(fleet, sensors, days, seed)
    world, before, watched = depot.world, depot.before, set[tuple[str, int]]()

    def learnt(history: History, episodes: dict[str, Episodes]) -> list[Watch]:
        watches = watches_of(learn(history, episodes))
        watched.clear()
        watched.update((watch.code, watch.equipment_id) for watch in watches)
        return watches

    rounds = Services.joined(before.services, rounds_kept(world, before, depot.until))
    usual = depot.scored(replace(before, end=depot.until, services=rounds))
    without = depot.scored(depot.followed(Learner(), lambda *_: [])).against(usual)[:2]
    with_alerts = depot.scored(depot.followed(Learner(), learnt)).against(usual)[:2]
    truth = _true_watches(depot)
    oracle = depot.scored(depot.followed(_oracle(depot), lambda *_: truth)).against(usual)[:2]
    true_pairs = {(watch.code, watch.equipment_id) for watch in truth}
    return Trial(*without, *with_alerts, *oracle, len(watched & true_pairs), len(watched - true_pairs))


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

    def followed(self, knowledge: Knowledge, watching: Watching) -> History:
        history, earlier, known = self.before, None, set[tuple[int, int, float]]()
        while history.end < self.until:
            episodes, learning = self.episodes(history), (history.end - self.world.end) % LEARN_DAYS == 0
            if learning:
                (types, outlook), watches = knowledge(history), watching(history, episodes)
            warnings = warnings_of(history, watches, episodes)
            now = {(warning.vehicle, warning.type, warning.start) for warning in warnings.open}
            if learning or now - known:
                workshop = Workshop(horizon_days=LEARN_DAYS)
                plan = make_plan(
                    history, types, replace(outlook, warnings=warnings), workshop, earlier=earlier
                )
                planned, earlier = inspections_done(plan, LEARN_DAYS), plan.due
            known, today = now, planned.take(np.floor(planned.at) == history.end)
            history = replace(history, end=history.end + 1, services=Services.joined(history.services, today))
            logged = incidents_under(history, self.defects, since=history.end - 1)
            history = replace(history, incidents=Incidents.joined(history.incidents, logged))
        return history

    def scored(self, history: History) -> Year:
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


def _oracle(depot: _Depot) -> Knowledge:
    """Its intervals are set by the true rates of those defects that the checks will leave."""
    world, left = depot.world, np.ones(len(depot.world.types))
    for sensor in depot.sensors:
        left[_type_of(world, sensor)] -= sensor.sensed_share * (1 - world.fleet.missed_share)
    types = tuple(
        kind._replace(defects=kind.defects * share)
        for kind, share in zip(world.fleet.types, left, strict=True)
    )
    world = replace(
        world, fleet=replace(world.fleet, types=types), defects_per_day=world.defects_per_day * left[:, None]
    )
    return oracle_of(world, make_plan(depot.before, *Learner()(depot.before), Workshop(horizon_days=1)))
