"""What the machine or container offers: cores and memory."""

import math
import os
import resource
import sys
import time
from collections.abc import Iterator
from functools import cache, lru_cache
from os.path import join

_PAGE = os.sysconf("SC_PAGE_SIZE")
_ROOT = "/"

Path = str | os.PathLike[str]  # pathlib is slow to load

# For versions 2 and 1 of control groups: the files of the limits, the file of the use, and the lines of memory.stat
# for caches, which the kernel drops when it must. Past memory.high a process is not killed, but all but stopped.
_MEMORY_FILES = (
    (("memory.max", "memory.high"), "memory.current", ("inactive_file", "active_file", "slab_reclaimable")),
    (("memory.limit_in_bytes",), "memory.usage_in_bytes", ("total_inactive_file", "total_active_file")),
)


def cores() -> int:
    """The cores that this process may use."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(allowed, core_quota(_ROOT) or allowed)


@cache
def core_quota(root: Path) -> int | None:
    quotas = []
    for group in _control_groups(root, "cpu"):
        words = _words(join(group, "cpu.max")) or _words(join(group, "cpu.cfs_quota_us")) + _words(
            join(group, "cpu.cfs_period_us")
        )
        if len(words) == 2 and words[0].isdecimal():
            quotas.append(math.ceil(int(words[0]) / int(words[1])))
    return min(quotas, default=None)


def resident() -> int:
    """The bytes of this process in memory; where the system does not tell, their peak."""
    try:
        file = os.open("/proc/self/statm", os.O_RDONLY)
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    try:
        return int(os.read(file, 128).split()[1]) * _PAGE
    finally:
        os.close(file)


def default_memory() -> tuple[int, int]:
    """The resident size, and the size to which it may safely grow. Both may be a second old."""
    return _default_memory(int(time.monotonic()))


@lru_cache(maxsize=1)
def _default_memory(_second: int) -> tuple[int, int]:
    held = resident()
    # The margin covers what a run may overshoot before it is stopped.
    return held, held + int(0.85 * free_memory(_ROOT))


def free_memory(root: Path) -> int:
    """The bytes that this process can still take, by the strictest of machine, container and `ulimit -v`."""
    available = _field(join(root, "proc/meminfo"), "MemAvailable:")
    bounds = [os.sysconf("SC_PHYS_PAGES") * _PAGE * 3 // 4 if available is None else available * 1024]
    for group in _control_groups(root, "memory"):
        for limit_files, used_file, caches in _MEMORY_FILES:
            limits = [int(word) for name in limit_files for word in _words(join(group, name))[:1] if word.isdecimal()]
            if limits and (used := _words(join(group, used_file))):
                cached = sum(_field(join(group, "memory.stat"), cache) or 0 for cache in caches)
                bounds.append(min(limits) - max(int(used[0]) - cached, 0))
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        bounds.append(address_space - 1024 * (_field(join(root, "proc/self/status"), "VmSize:") or 0))
    return max(min(bounds), 0)


def _control_groups(root: Path, controller: str) -> Iterator[Path]:
    """The folders of this process's control group and of its ancestors, whose limits bind it too."""
    for line in _words(join(root, "proc/self/cgroup")):
        fields = line.split(":", 2)
        if len(fields) == 3 and (not fields[1] or controller in fields[1].split(",")):
            folders = [folder for folder in fields[2].split("/") if folder]
            for depth in range(len(folders), -1, -1):
                yield join(root, "sys/fs/cgroup", fields[1] and controller, *folders[:depth])


def _words(path: Path) -> list[str]:
    try:
        with open(path, "rb") as file:
            return file.read().decode(errors="replace").split()
    except OSError:
        return []


def _field(path: Path, name: str) -> int | None:
    words = _words(path)
    return int(words[words.index(name) + 1]) if name in words else None
