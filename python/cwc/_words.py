"""Words as an array, and as rows of 0 and 1."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Words: TypeAlias = NDArray[np.uint8]


def from_rows(rows: Sequence[str], n: int) -> Words:
    digits = np.frombuffer("".join(rows).encode(), dtype=np.uint8)
    return (digits - np.uint8(ord("0"))).reshape(len(rows), n)


def to_text(words: ArrayLike) -> str:
    matrix = np.asarray(words)
    if matrix.ndim != 2 or matrix.size == 0 or not np.isin(matrix, (0, 1)).all():
        raise ValueError("a code is a matrix of 0 and 1, with a word in each row")
    ends = np.full((len(matrix), 1), ord("\n"), dtype=np.uint8)
    return np.hstack([matrix.astype(np.uint8) + ord("0"), ends]).tobytes().decode()
