"""The depot month by month: what failed, what was done, and what stood idle."""
