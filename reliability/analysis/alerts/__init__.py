"""Fault codes: learning what they foretell, which is slow, and applying that to recent ones, which is quick."""
