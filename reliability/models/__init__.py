from reliability.models.runs import Result, Run

__all__ = ["Result", "Run"]
