"""A Dask scheduler, or a worker, that can reach nothing but loopback. Run with a file to hold the address."""

import asyncio
import sys
from pathlib import Path

LOOPBACK = "127.0.0.1"


def stay_on_loopback(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto") and arguments[1][0] != LOOPBACK:
        raise RuntimeError(f"{event} left loopback: {arguments[1]}")


async def serve(role, address_file):
    from distributed import Scheduler, Worker

    private = {"host": LOOPBACK, "port": 0, "dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
    if role == "scheduler":
        async with Scheduler(**private) as scheduler:
            address_file.write_text(scheduler.address + "\n")
            await scheduler.finished()
    else:
        while not (address_file.exists() and address_file.read_text().endswith("\n")):
            await asyncio.sleep(0.02)
        address = address_file.read_text().strip()
        async with Worker(address, nthreads=1, local_directory=address_file.parent, **private) as worker:
            await worker.finished()


if __name__ == "__main__":
    sys.addaudithook(stay_on_loopback)
    if sys.argv[3:] == ["bare"]:
        sys.modules["planarcount"] = None  # as if it were not installed
    asyncio.run(serve(sys.argv[1], Path(sys.argv[2])))
