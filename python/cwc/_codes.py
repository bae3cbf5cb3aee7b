"""Getting, finding and checking codes."""

import json
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from cwc._errors import Error, TargetMissed
from cwc._program import FAILED, File, Progress, duration, flags, run, site
from cwc._words import Words, from_rows, to_text


@dataclass(frozen=True)
class Verified:
    """A valid code shows that A(n,d,w) >= size."""

    n: int
    d: int
    w: int
    size: int


def best(
    n: int,
    d: int,
    w: int,
    *,
    database: File | None = None,
    coordinator: str | None = None,
    atlas: bool = True,
) -> Words:
    """The largest code that the database or the atlas has."""
    place = site(database, coordinator, atlas)
    return from_rows(run(["export", *place, "--", f"{n},{d},{w}"]).checked().split(), n)


def search(
    n: int,
    d: int,
    w: int,
    *,
    time: float | str | None = None,
    ticks: int | str | None = None,
    target: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    strategy: str | None = None,
    progress: Progress | None = None,
    database: File | None = None,
    coordinator: str | None = None,
    atlas: bool = True,
) -> Words:
    """Searches for `time` (60 seconds, or such as "10m"), and returns the best code.

    `progress`, such as `print`, is called with a line for each gain.
    Every find is stored, even if the search is interrupted.
    """
    settings = flags(
        time=duration(time),
        ticks=ticks,
        target=target,
        seed=seed,
        threads=threads,
        strategy=strategy,
    )
    place = site(database, coordinator, atlas)
    ended = run(
        ["search", "--out=-", *settings, *place, "--", f"{n},{d},{w}"], progress
    )
    if ended.status == FAILED and target is not None:
        code = from_rows(ended.out.split(), n)
        raise TargetMissed(f"the search reached {len(code)} of {target} words", code)
    return from_rows(ended.checked().split(), n)


def verify(code: ArrayLike | File, d: int | None = None) -> Verified:
    """Checks an array, or a file with one code. It raises `InvalidCode` if that fails.

    Without `d`, the distance is the one that a file claims, or else the least.
    """
    if isinstance(code, (str, os.PathLike)):
        found = _verify(code, [])
        cell = f"{found.n},{d},{found.w}"
        return found if d is None else _verify(code, flags(cell=cell))
    text, first = to_text(code), np.asarray(code)[0]
    cell = f"{len(first)},{d},{np.count_nonzero(first)}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words")
        path.write_text(text)
        try:
            return _verify(path, flags(format="bits", cell=d is not None and cell))
        except Error as error:
            raise type(error)(str(error).removeprefix(f"{path}: ")) from None


def _verify(path: File, settings: list[str]) -> Verified:
    lines = run(["verify", "--json", *settings, "--", os.fspath(path)]).checked()
    found, *others = map(json.loads, lines.splitlines())
    if others:
        raise Error(f"{os.fspath(path)} has {1 + len(others)} codes; give one")
    return Verified(found["n"], found["d"], found["w"], found["size"])
