"""Measurements for `depot bench`. Each module here but `tools` is one benchmark.

Its docstring's first line names it, and its `run(quick)` yields a `Measurement` for each figure.
"""
