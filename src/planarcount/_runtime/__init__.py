"""Runs the jobs that methods make: threads, executors, limits, progress and checkpoints."""

from planarcount._runtime.cluster import connect
from planarcount._runtime.settings import CheckpointPart, Settings
from planarcount._runtime.supervisor import supervised

__all__ = ["CheckpointPart", "Settings", "connect", "supervised"]
