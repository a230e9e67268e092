"""What a run stores of trials. Dates are ISO text."""

from typing import TypedDict

CANDIDATES, RESULTS = "trial_candidates", "trials"


class Candidates(TypedDict):
    """The section `CANDIDATES` holds one while no trial runs. Lists are by vehicle in service."""

    id: list[int]
    model: list[int]
    rate: list[float]
    variance: list[float]
    clumping: float
    confidence: float
    gain: float | None  # the share of failures that the plan expects to save; None with no regulation


class Arm(TypedDict):
    arm: str  # plan or regulation
    vehicles: list[str]
    exposure_years: float
    failures: int
    labour_hours: float | None  # of the logged services; None where none has a stated time
    done_share: float | None  # inspections done over those scheduled, by their minutes
    in_time_share: float | None  # of its equipment's days, those on which no inspection was overdue


class Look(TypedDict):
    """The plan's failure rate over the regulation's, up to the end of a day."""

    date: str
    ratio: float | None
    ratio_lower: float | None
    ratio_upper: float | None


class TrialResult(TypedDict):
    """The section `RESULTS` holds one for each trial that has begun."""

    started_on: str
    stopped_on: str | None
    arms: list[Arm]
    looks: list[Look]
    left: int  # vehicles
    outside: int  # in service, but in neither arm
