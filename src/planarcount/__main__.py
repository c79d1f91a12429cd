"""The `planarcount` command."""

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

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
