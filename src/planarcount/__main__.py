"""The `planarcount` command."""

import os
import sys


def main() -> None:
    # The command does no linear algebra, and starting NumPy's threads for it costs a tenth of a second.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from planarcount._cli.main import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
