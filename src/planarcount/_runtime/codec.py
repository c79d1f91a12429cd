"""Plain data as bytes, for checkpoints. Reading them runs no code. docs/long-runs.md gives the format."""

import json
import math
from typing import Any

import numpy as np

from planarcount._job import Plain

_NUMERIC = "biufc"
_EXACT = 1 << 53  # larger integers are written in hexadecimal, on which Python sets no limit of digits


def encode(value: Plain) -> bytes:
    """JSON, a zero byte, and the contents of the arrays.

    >>> encode({"sizes": (1, 2**64), "order": np.array([7], np.int16)})
    b'{"dict":{"sizes":[1,{"int":"10000000000000000"}],"order":{"array":["<i2",[1],0]}}}\\x00\\x07\\x00'
    """
    contents = bytearray()

    def tagged(item: Plain) -> Any:
        if isinstance(item, np.generic):
            item = item.item()
        if item is None or isinstance(item, str):
            return item
        if isinstance(item, int):
            return item if abs(item) < _EXACT else {"int": f"{item:x}"}
        if isinstance(item, float):
            return item if math.isfinite(item) else {"float": str(item)}
        if isinstance(item, list | tuple):
            return [tagged(part) for part in item]
        if isinstance(item, dict) and all(isinstance(key, str) for key in item):
            return {"dict": {key: tagged(part) for key, part in item.items()}}
        if isinstance(item, np.ndarray) and item.dtype.kind in _NUMERIC:
            kind, offset = item.dtype.newbyteorder("<"), len(contents)
            contents.extend(item.astype(kind, copy=False).tobytes())
            return {"array": [kind.str, item.shape, offset]}
        raise TypeError(f"this {type(item).__name__} is not plain data")

    return json.dumps(tagged(value), separators=(",", ":")).encode() + b"\0" + contents


def decode(data: bytes) -> Plain:
    """The inverse of `encode`, with lists for tuples. Other bytes raise ValueError or TypeError."""
    end = data.index(b"\0")

    def untagged(item: Any) -> Plain:
        match item:
            case list():
                return [untagged(part) for part in item]
            case {"dict": dict(parts)}:
                return {key: untagged(part) for key, part in parts.items()}
            case {"int": digits}:
                return int(digits, 16)
            case {"float": word}:
                return float(word)
            case {"array": [kind, shape, offset]} if np.dtype(kind).kind in _NUMERIC:
                stored = np.frombuffer(data, kind, math.prod(shape), end + 1 + offset)
                return stored.astype(stored.dtype.newbyteorder("=")).reshape(shape)
            case dict():
                raise ValueError(f"unknown tag {list(item)}")
        return item

    return untagged(json.loads(data[:end]))
