"""The bounds of one cell, or of many."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, TypeAlias, overload

from cwc._program import File, flags, run, site

Choice: TypeAlias = int | Iterable[int] | None


@dataclass(frozen=True)
class Bound:
    """What is known of A(n,d,w)."""

    n: int
    d: int
    w: int
    lower: int | None
    """The best lower bound of any kind."""
    lower_source: str | None
    upper: int | None
    upper_source: str
    size: int | None
    """That of the best verified code, which `best` returns."""
    reference: int | None
    """The best published size."""
    reference_source: str | None
    reference_date: str | None
    standing: str
    optimal: bool
    provenance: str | None


@overload
def bounds(  # type: ignore[overload-overlap]
    n: int,
    d: int,
    w: int,
    *,
    database: File | None = None,
    coordinator: str | None = None,
    atlas: bool = True,
) -> Bound: ...


@overload
def bounds(
    n: Choice = None,
    d: Choice = None,
    w: Choice = None,
    *,
    database: File | None = None,
    coordinator: str | None = None,
    atlas: bool = True,
) -> list[Bound]: ...


def bounds(
    n: Choice = None,
    d: Choice = None,
    w: Choice = None,
    *,
    database: File | None = None,
    coordinator: str | None = None,
    atlas: bool = True,
) -> Bound | list[Bound]:
    """Three numbers give one cell's bounds.

    Anything else, such as `bounds(range(24, 33), d=8)`, gives a list of the
    matching cells that have a code or a published bound.
    """
    place = site(database, coordinator, atlas)
    if all(own is not None and not isinstance(own, Iterable) for own in (n, d, w)):
        shown = run(["show", "--json", *place, "--", f"{n},{d},{w}"])
        return _bound(json.loads(shown.checked()))
    lists = {"n": _listed(n), "d": _listed(d), "w": _listed(w)}
    if "" in lists.values():
        return []
    listed = run(["bounds", "--all", "--format=json", *flags(**lists), *place])
    return [_bound(row) for row in json.loads(listed.checked())]


def _listed(choice: Choice) -> int | str | None:
    return ",".join(map(str, choice)) if isinstance(choice, Iterable) else choice


def _bound(row: dict[str, Any]) -> Bound:
    return Bound(**{field.name: row[field.name] for field in fields(Bound)})
