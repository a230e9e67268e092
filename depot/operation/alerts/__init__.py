"""Fault codes in the recompute: reading them for a run, and telling when a stream calls for one."""
