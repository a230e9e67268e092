"""Every report of the product, by name."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from reliability.reports import Report

PACKAGES = ("depot.workshop.reports", "reliability.reports")


@cache
def all_reports() -> dict[str, Report]:
    modules = [
        import_module(f"{package}.{module.name}")
        for package in PACKAGES
        for module in iter_modules(import_module(package).__path__)
    ]
    return {report.name: report for module in modules for report in module.REPORTS}
