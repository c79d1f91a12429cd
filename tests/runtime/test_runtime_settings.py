from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import planarcount as pc
from planarcount._runtime import Settings, machine
from planarcount._runtime.units import parse_size

BAD = {
    "workers": [0, -1, 1.5, "2", True],
    "time_limit": [0, -1, float("nan"), "soon", True],
    "memory_limit": [0, -5, "", "G", "4X", "-1G", "0G", float("nan"), True, [4]],
    "executor": ["tcp://127.0.0.1:8786", 4, ThreadPoolExecutor],
    "checkpoint": ["", 3, True],
    "progress": ["yes"],
}


@pytest.mark.parametrize(("name", "value"), [(name, value) for name, values in BAD.items() for value in values])
def test_bad_options_are_named(name, value):
    with pytest.raises(pc.InputError, match=name.replace("_", " ")):
        Settings(**{name: value})


@pytest.mark.parametrize(
    ("text", "size"),
    [("4G", 4 << 30), ("512mb", 512 << 20), (" .5 TiB ", 1 << 39), ("100", 100), (np.int64(7), 7), (10**400, 1 << 62)],
)
def test_sizes(text, size):
    assert parse_size(text) == size


def test_the_memory_limit_covers_the_process_but_leaves_half_to_the_call():
    assert Settings(memory_limit="1T").ceiling == 1 << 40
    assert Settings(memory_limit="2M").memory == 1 << 20


def system(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return root


MEMINFO = {"proc/meminfo": "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n"}


def test_memory_follows_the_machine(tmp_path):
    assert machine.free_memory(system(tmp_path, MEMINFO)) == 8000 * 1024
    assert machine.core_quota(tmp_path) is None


def test_limits_follow_a_version_2_container_and_its_parents(tmp_path):
    files = {
        "proc/self/cgroup": "0::/pod/box\n",
        "sys/fs/cgroup/pod/box/memory.max": "max\n",
        "sys/fs/cgroup/pod/box/cpu.max": "max 100000\n",
        "sys/fs/cgroup/pod/memory.max": "5000\n",
        "sys/fs/cgroup/pod/memory.current": "3000\n",
        "sys/fs/cgroup/pod/memory.stat": "anon 2000\ninactive_file 500\n",
        "sys/fs/cgroup/pod/cpu.max": "250000 100000\n",
    }
    assert machine.free_memory(system(tmp_path, MEMINFO | files)) == 2500
    assert machine.core_quota(tmp_path) == 3


def test_limits_follow_a_version_1_container(tmp_path):
    files = {
        "proc/self/cgroup": "4:memory:/hidden\n2:cpu,cpuacct:/hidden\n",
        "sys/fs/cgroup/memory/memory.limit_in_bytes": "7000\n",
        "sys/fs/cgroup/memory/memory.usage_in_bytes": "1000\n",
        "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n",
        "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
    }
    assert machine.free_memory(system(tmp_path, MEMINFO | files)) == 6000
    assert machine.core_quota(tmp_path) == 1


@pytest.mark.parametrize(("high", "most"), [("6000", "max"), ("6000", "9000"), ("max", "6000")])
def test_the_lower_of_a_containers_two_limits_holds_and_its_caches_are_free(tmp_path, high, most):
    files = {
        "proc/self/cgroup": "0::/\n",
        "sys/fs/cgroup/memory.high": f"{high}\n",
        "sys/fs/cgroup/memory.max": f"{most}\n",
        "sys/fs/cgroup/memory.current": "5900\n",
        "sys/fs/cgroup/memory.stat": "anon 1000\nfile 4800\nshmem 300\nactive_file 4000\ninactive_file 500\n"
        "slab_reclaimable 100\n",
    }
    assert machine.free_memory(system(tmp_path, MEMINFO | files)) == 6000 - 1000 - 300


def test_a_version_1_containers_page_cache_is_free(tmp_path):
    files = {
        "proc/self/cgroup": "4:memory:/\n",
        "sys/fs/cgroup/memory/memory.limit_in_bytes": "7000\n",
        "sys/fs/cgroup/memory/memory.usage_in_bytes": "6900\n",
        "sys/fs/cgroup/memory/memory.stat": "total_active_file 5000\ntotal_inactive_file 900\n",
    }
    assert machine.free_memory(system(tmp_path, MEMINFO | files)) == 6000
