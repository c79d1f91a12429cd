"""Dask: connecting to a scheduler."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from planarcount._errors import InputError

CONNECT_SECONDS = 10.0


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """A Dask client of the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask; install it with: pip install 'planarcount[dask]'") from None
    mend = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError(f"the scheduler's address is empty; {mend}")
    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address} ({error}); {mend}") from None
    try:
        yield client
    finally:
        client.close()
