"""Fault codes: learning what they foretell, which is slow, and applying that, which is quick."""
