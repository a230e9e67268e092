"""Keeps the runs of one depot apart."""

from contextlib import AbstractContextManager

from fleet.locks import Job, job_lock


def run_lock(depot_id: int, *, wait: bool = True) -> AbstractContextManager[bool]:
    return job_lock(Job.RUN, depot_id, wait=wait)
