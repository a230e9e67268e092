"""Condition, drift and wild readings."""
