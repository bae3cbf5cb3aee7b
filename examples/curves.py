"""Draw how the codes of some cells grew in a run that began with an empty database.

for cell in 32,8,8 22,6,8; do cwc show $cell --json; done | python3 curves.py MINUTES > curves.svg
"""

import json
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

COLUMNS, WIDTH, HEIGHT, MARGIN = 3, 240, 130, 44
# A panel spans these parts of the final size or the reference, whichever is further out.
LOW, HIGH = 0.88, 1.02
MARKS = {1: "1 s", 10: "10 s", 60: "1 min", 600: "10 min", 3600: "1 h", 36000: "10 h"}


@dataclass
class Curve:
    name: str
    reference: int | None
    # When each code was stored, in seconds, and its size.
    steps: list[tuple[float, int]]


def curves(stream: str) -> Iterator[Curve]:
    while stream := stream.lstrip():
        cell: dict[str, Any]
        cell, end = json.JSONDecoder().raw_decode(stream)
        stream = stream[end:]
        steps = [
            (datetime.fromisoformat(code["stored"]).timestamp(), code["size"])
            for code in cell["history"]
        ]
        if steps:
            yield Curve("A({n},{d},{w})".format(**cell), cell["reference"], steps)


def text(x: float, y: float, words: object, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def panel(curve: Curve, began: float, seconds: float) -> Iterator[str]:
    size = curve.steps[-1][1]
    ends = (size, curve.reference or size)
    low, high = LOW * min(ends), HIGH * max(ends)

    def x(time: float) -> float:
        return WIDTH * min(math.log(max(time, 1)) / math.log(seconds), 1)

    def y(words: float) -> float:
        return HEIGHT * (high - max(words, low)) / (high - low)

    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#bbb"/>'
    yield text(0, -6, f"{curve.name} ≥ {size}")
    yield text(-4, HEIGHT, round(low), "end")
    for time, mark in MARKS.items():
        if time <= seconds:
            yield text(x(time), HEIGHT + 13, mark, "middle")
    if curve.reference:
        level = y(curve.reference)
        yield f'<path d="M0 {level:.1f}H{WIDTH}" stroke="#b2182b" stroke-dasharray="3"/>'
        yield text(-4, level + 4, curve.reference, "end")
    steps = "".join(f"H{x(at - began):.1f}V{y(words):.1f}" for at, words in curve.steps)
    yield f'<path d="M0 {HEIGHT}{steps}H{WIDTH}" fill="none" stroke="#1b7837" stroke-width="2"/>'


def main() -> None:
    cells = list(curves(sys.stdin.read()))
    if len(sys.argv) != 2 or not sys.argv[1].isdigit() or int(sys.argv[1]) < 1:
        sys.exit("give the run's length in whole minutes")
    if not cells:
        sys.exit("none of the cells has a code")
    began, seconds = min(cell.steps[0][0] for cell in cells), 60 * int(sys.argv[1])
    width = COLUMNS * (WIDTH + MARGIN) + MARGIN // 2
    height = math.ceil(len(cells) / COLUMNS) * (HEIGHT + MARGIN)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"')
    print(' font-family="sans-serif" font-size="11">')
    print(f'<rect width="{width}" height="{height}" fill="white"/>')
    for at, cell in enumerate(cells):
        row, column = divmod(at, COLUMNS)
        left = MARGIN + column * (WIDTH + MARGIN)
        top = MARGIN // 2 + row * (HEIGHT + MARGIN)
        print(f'<g transform="translate({left} {top})">')
        print(*panel(cell, began, seconds), "</g>", sep="")
    print("</svg>")


if __name__ == "__main__":
    main()
