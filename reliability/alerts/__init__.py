"""Fault codes in a run: when to learn from them, what is stored, and its words."""
