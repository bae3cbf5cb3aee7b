"""Designing a codebook."""

import csv
import json
import os
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, runtime_checkable

from cwc._program import File, duration, flags, run, site
from cwc._words import Words, from_rows


@runtime_checkable
class Abundances(Protocol):
    """A dict, or a pandas Series, from names to abundances."""

    def items(self) -> Iterable[tuple[str, float]]: ...


@dataclass(frozen=True, eq=False)
class Codebook:
    """Row i of `words` belongs to `names[i]`, and column j to `bits[j]`."""

    names: list[str]
    ids: list[str]
    bits: list[str]
    words: Words
    loads: list[float] | None
    """For each bit, the sum of its names' abundances, if they have any."""
    least_length: int
    """No shorter codebook exists."""


def codebook(
    size: int | None = None,
    *,
    names: Iterable[str] | Abundances | File | None = None,
    weight: int | None = None,
    distance: int | None = None,
    length: int | None = None,
    blanks: int | None = None,
    extend: Codebook | File | None = None,
    avoid: Iterable[Sequence[int | str]] | File | None = None,
    out: File | None = None,
    channels: int | None = None,
    time: float | str | None = None,
    seed: int | None = None,
    database: File | None = None,
    coordinator: str | None = None,
    atlas: bool = True,
) -> Codebook:
    """Words for `size` rows or for `names`, on the fewest bits, evenly used.

    `avoid` has pairs of bits, by name or by number from 1. `out` also gets
    the codebook, as MERlin's CSV, or as starfish's JSON if it ends in .json.
    """
    with tempfile.TemporaryDirectory() as folder:
        if names is not None and not isinstance(names, (str, os.PathLike)):
            names = _saved(Path(folder, "names"), _name_rows(names))
        if avoid is not None and not isinstance(avoid, (str, os.PathLike)):
            pairs = list(avoid)
            avoid = _saved(Path(folder, "avoid"), pairs) if pairs else None
        if isinstance(extend, Codebook):
            extend = _saved(Path(folder, "extend"), _book_rows(extend))
        settings = flags(
            size=size,
            names=names,
            weight=weight,
            distance=distance,
            length=length,
            blanks=blanks,
            extend=extend,
            avoid=avoid,
            out=out,
            channels=channels,
            time=duration(time),
            seed=seed,
        )
        place = site(database, coordinator, atlas)
        book = json.loads(run(["codebook", "--json", *settings, *place]).checked())
    return Codebook(
        names=[row["name"] for row in book["rows"]],
        ids=[row["id"] for row in book["rows"]],
        bits=book["bits"],
        words=from_rows([row["word"] for row in book["rows"]], book["n"]),
        loads=book["loads"],
        least_length=book["least_length"],
    )


def _name_rows(names: Iterable[str] | Abundances) -> list[Sequence[object]]:
    if not isinstance(names, Abundances):
        return [["name"], *([name] for name in names)]
    rows = list(names.items())
    # A column of a data frame has the names as its values.
    if all(isinstance(value, str) for _, value in rows):
        return [["name"], *([name] for _, name in rows)]
    return [["name", "abundance"], *rows]


def _book_rows(book: Codebook) -> list[Sequence[object]]:
    rows = zip(book.names, book.ids, book.words.tolist(), strict=True)
    return [["name", "id", *book.bits], *([*row[:2], *row[2]] for row in rows)]


def _saved(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path
