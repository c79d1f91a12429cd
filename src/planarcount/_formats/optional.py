"""The libraries that only an extra installs."""

from importlib import import_module
from typing import Any

from planarcount._errors import InputError

_EXTRAS = {"rdkit": "chem", "shapely": "geo", "pyogrio": "geo", "pyproj": "geo"}


def library(module: str, source: str) -> Any:
    """The module, which reading `source` needs."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        cause = f"reading it needs {package}, which cannot be loaded ({error})"
        mend = f"install the extra {_EXTRAS[package]} with: pip install 'planarcount[{_EXTRAS[package]}]'"
        raise InputError(f"{source}: {cause}; {mend}") from None
