from reliability.models.backtests import ScoredOrigin
from reliability.models.runs import Result, Run
from reliability.models.scenarios import Scenario

__all__ = ["Result", "Run", "Scenario", "ScoredOrigin"]
