"""The written regime: entering it, what is due, the year ahead, and what it buys."""
