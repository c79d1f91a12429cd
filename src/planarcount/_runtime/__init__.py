"""Runs the jobs that methods make: threads, executors, limits, progress and checkpoints."""

from planarcount._runtime.cluster import connect
from planarcount._runtime.settings import CheckpointPart, RunningLimit, Settings
from planarcount._runtime.supervisor import read_within, supervised

__all__ = ["CheckpointPart", "RunningLimit", "Settings", "connect", "read_within", "supervised"]
