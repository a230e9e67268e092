"""Reports on the plan. Each module lists its own in `REPORTS`."""
