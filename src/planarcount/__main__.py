"""The `planarcount` command."""

import contextlib
import gc
import os
import sys


def main() -> None:
    # The command does no linear algebra, and starting NumPy's threads for it costs a tenth of a second.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Most of what it makes are modules, which last; collecting among them costs a twentieth of a second more.
    gc.set_threshold(100_000)
    try:
        from planarcount._cli.main import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    finally:
        gc.freeze()
    threading = sys.modules.get("threading")
    if threading and any(thread.name == "planarcount" for thread in threading.enumerate()):
        # A thread that could not be stopped, such as one that waits for input, would make Python's own exit abort.
        with contextlib.suppress(OSError):
            sys.stdout.flush()
        os._exit(status)
    sys.exit(status)


if __name__ == "__main__":
    main()
