"""A type's lives as they can be known: exactly, or only to the gap between two inspections."""

from dataclasses import dataclass, replace

import numpy as np

from reliability.analysis.life.rounds import Gaps, gaps_around
from reliability.analysis.life.spells import Spells, spells_of
from reliability.analysis.life.window import Window
from reliability.history import History
from reliability.methods.arrays import Flags, Floats
from reliability.methods.life.data import Lives, NoEstimate
from reliability.methods.life.fitting import fit_law
from reliability.methods.life.recurrence import Repeats, Unaged

Ages = tuple[Floats, Floats, Floats]
# Parts are surely original when the law expects so few incidents of each before the records, and so few
# of them all, as a share of the chance scatter in the count of lives.
MISSED_EACH, MISSED_IN_ALL = 0.2, 0.5


@dataclass(frozen=True)
class Observed:
    """`lives` has a row for each spell that is `used`."""

    window: Window
    spells: Spells
    used: Flags
    lives: Lives

    @property
    def known(self) -> Flags:
        return self.spells.seen & ~np.isnan(self.spells.carried)

    def counts(self) -> dict[str, int]:
        spells, known = self.spells, self.known
        # Logging the remedy of an incident as a service leaves a spell of no length.
        running = known & ~spells.ended & ~spells.continued & (spells.stop > spells.start)
        early = spells.start < self.window.since[spells.node]
        return {
            "ended": int((known & spells.ended).sum()),
            "censored": int(running.sum()),
            "between": int(self.lives.between.sum()),
            "same_gap": int((known & spells.ended & ~self.used).sum()),
            "late": int((early[self.used] & (self.lives.entry > 0)).sum()),
            "unknown_start": int((spells.ended & ~known).sum()),
        }

    def repeats(self, worn: bool = False) -> Repeats:
        """With `worn`, only the lives of parts whose age since new is known."""
        spells = self.spells
        ages = spells.worn if worn else np.zeros(len(spells))
        kept = self.used & ~np.isnan(ages)
        unaged = self._unaged(spells.seen & np.isnan(spells.carried + ages))
        return Repeats(self.lives.take(kept[self.used]), spells.node[kept], ages[kept], unaged)

    def _unaged(self, which: Flags) -> Unaged:
        """Left out, these spells would bias the rest: a bad node is the first to have a known age."""
        spells, (first, last) = self.spells.take(which), self.window.edges
        run = np.nan_to_num(np.maximum(spells.end - np.fmax(spells.origin, first[spells.node]), 0))
        per_unit = self.spells.ended.sum() / (np.nansum(last - first) or np.inf)
        sums = [np.bincount(spells.node, x, len(first)) for x in (spells.ended, per_unit * run)]
        return Unaged(*np.array(sums, float))

    def failures_alone(self) -> Lives:
        """A fault then only interrupts a life."""
        entry, _, life = _exact(self.spells, self.window)
        lives = Lives(entry, life, np.where(self.spells.failure, life, np.inf), np.ones(len(life)))
        return lives.take(self.known & (self.spells.failure | (life > entry)))


def observe(history: History, type: int, whole: bool = False) -> Observed:
    spells, window = spells_of(history, type, whole=whole)
    entry, lower, upper = _exact(spells, window)
    informative = spells.ended | (lower > entry)
    if spells.hidden.any():
        ends = spells.take(spells.ended)
        gaps = gaps_around(history, type, ends.node, ends.stop, ends.hidden)
        share, days = ends.hidden.mean(), np.nansum(window.until - window.since)
        if share < 0.5 and np.median(gaps.after - gaps.before) * len(ends) > days:
            lower = _shortly_before(spells, window, gaps, share, (entry, lower, upper))
        else:
            entry, lower, upper = _by_gaps(spells, window, gaps)
            informative = upper > entry
    used = spells.seen & informative & ~np.isnan(spells.carried + upper)
    # A span too narrow for the arithmetic is a point.
    lower = np.where(upper - lower < 1e-7 * (upper + np.nan_to_num(spells.worn)), upper, lower)
    lives = Lives(entry, lower, np.where(spells.ended, upper, np.inf), np.ones(len(spells)))
    first = np.diff(spells.node, prepend=-1) != 0
    return Observed(window, spells, used, _originals_from_new(lives.take(used).without_zeros(), first[used]))


def _originals_from_new(lives: Lives, first: Flags) -> Lives:
    """A vehicle's first part is only assumed to have lasted until the records began, so it enters late.

    Where the law so fitted bears that out, the log is as good as complete, and the part counts from new.
    """
    assumed = first & (lives.entry > 0)
    if not assumed.any():
        return lives
    try:
        missed = fit_law(lives, "weibull").distribution.cumulative_hazard(lives.entry[assumed]).sum()
    except NoEstimate:
        return lives
    if missed > min(MISSED_EACH * assumed.sum(), MISSED_IN_ALL * lives.ended_count**0.5):
        return lives
    return replace(lives, entry=np.where(assumed, 0, lives.entry))


def _exact(spells: Spells, window: Window) -> Ages:
    life = np.maximum(spells.end - spells.origin, 0)
    early = spells.start < window.since[spells.node]
    entry = np.where(early, np.clip(window.edges[0][spells.node] - spells.origin, 0, life), 0)
    return spells.carried + entry, spells.carried + life, spells.carried + life


def _by_gaps(spells: Spells, window: Window, gaps: Gaps) -> Ages:
    """Every defect arose in the gap before it was seen, whether it was then caught or failed first.

    Only whole gaps hold all their defects, so the next life is watched from the end of that gap. Another
    incident in the same gap tells nothing about the law.
    """
    rows, node = np.flatnonzero(spells.ended), spells.node
    since, until = window.since[node], window.until[node]
    start, settled = spells.start.copy(), np.full(len(spells), -np.inf)
    start[rows + 1], settled[rows + 1] = gaps.at, gaps.after
    latest = np.maximum.accumulate(np.where(np.isfinite(settled), np.arange(len(spells)), 0))
    watched = np.clip(
        np.maximum(start, np.where(node[latest] == node, settled[latest], -np.inf)), since, until
    )
    before, after = spells.stop.copy(), spells.stop.copy()
    before[rows], after[rows] = gaps.before, gaps.after

    def clock(day: Floats) -> Floats:
        values = np.full(len(day), np.nan)
        values[spells.seen] = window.clock(node[spells.seen], day[spells.seen])
        return values

    origin = np.where(spells.start < since, spells.origin, clock(np.clip(start, since, until)))
    entry, lower, upper = (
        spells.carried + np.maximum(clock(np.clip(day, watched, until)) - origin, 0)
        for day in (watched, before, after)
    )
    return entry, lower, upper


def _shortly_before(spells: Spells, window: Window, gaps: Gaps, share: float, exact: Ages) -> Floats:
    """Where gaps outlast lives and most defects fail, those that were caught arose late in their gap."""
    entry, lower, _ = exact
    node, hidden = spells.node[spells.ended], spells.hidden[spells.ended]
    span = np.zeros(len(spells))
    span[spells.ended] = hidden * share * (window.clock(node, gaps.after) - window.clock(node, gaps.before))
    return np.maximum(lower - span, entry)
