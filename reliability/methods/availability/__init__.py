"""Block diagrams, redundancy and states."""
