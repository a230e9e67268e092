"""The availability and economics studies: their inputs, filled from a run, and their answers.

A page, a report and a comparison of saved scenarios all ask the same `Study`.
"""

from reliability.studies.before_after import BeforeAfterStudy
from reliability.studies.downtime_ratio import DowntimeRatioStudy
from reliability.studies.improvement import ImprovementStudy
from reliability.studies.measures import MeasuresStudy
from reliability.studies.peak import PeakStudy
from reliability.studies.reliability_cost import ReliabilityCostStudy
from reliability.studies.states import StatesStudy
from reliability.studies.study import Study
from reliability.studies.systems import SystemsStudy
from reliability.studies.testability import TestabilityStudy

AVAILABILITY: tuple[type[Study], ...] = (PeakStudy, StatesStudy, SystemsStudy, MeasuresStudy)
ECONOMICS: tuple[type[Study], ...] = (
    ReliabilityCostStudy,
    DowntimeRatioStudy,
    ImprovementStudy,
    BeforeAfterStudy,
    TestabilityStudy,
)
STUDIES = {study.name: study for study in (*AVAILABILITY, *ECONOMICS)}
