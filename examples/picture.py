"""Draw how a database stands against the published bounds: a square for each cell.

cwc bounds --format json | python3 picture.py > table.svg
"""

import json
import sys
from collections.abc import Iterator

Cell = tuple[int, int, int]

DISTANCES = range(4, 19, 2)
LONGEST, HEAVIEST, LARGEST = 64, 16, 100_000
SQUARE, MARGIN, COLUMNS = 7, 26, 2
PANEL = (LONGEST * SQUARE, HEAVIEST * SQUARE + MARGIN)
# The least share of the reference for each colour; the first needs more than all of it.
CLASSES = [
    ("above", 1.0, "#1b7837"),
    ("level", 1.0, "#a6dba0"),
    ("within 2%", 0.98, "#fde9a9"),
    ("within 10%", 0.9, "#f4a259"),
    ("further behind", 0.0, "#b2182b"),
]


def colour(share: float) -> str:
    classes = CLASSES if share > 1 else CLASSES[1:]
    return next(fill for _, least, fill in classes if share >= least)


def square(x: int, y: int, fill: str, side: int = SQUARE - 1) -> str:
    return f'<rect x="{x}" y="{y}" width="{side}" height="{side}" fill="{fill}"/>'


def text(x: int, y: int, words: object, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'


def panel(d: int, shares: dict[Cell, float]) -> Iterator[str]:
    row, column = divmod(DISTANCES.index(d), COLUMNS)
    left, bottom = column * (PANEL[0] + MARGIN), (row + 1) * PANEL[1]
    yield text(left + 6 * SQUARE, bottom - (HEAVIEST - 1) * SQUARE, f"d = {d}")
    for n in range(8, LONGEST + 1, 8):
        yield text(left + n * SQUARE + 3, bottom + 4, n, "middle")
    for w in range(4, HEAVIEST + 1, 4):
        yield text(left + 4 * SQUARE, bottom - w * SQUARE + SQUARE, w, "end")
    for (n, distance, w), share in shares.items():
        if distance == d and n <= LONGEST and w <= HEAVIEST:
            yield square(left + n * SQUARE, bottom - w * SQUARE, colour(share))


def main() -> None:
    shares = {
        (row["n"], row["d"], row["w"]): (row["size"] or 0) / row["reference"]
        for row in json.load(sys.stdin)
        if 0 < (row["reference"] or 0) <= LARGEST
    }
    width = COLUMNS * (PANEL[0] + MARGIN)
    legend = len(DISTANCES) // COLUMNS * PANEL[1] + MARGIN
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {legend + 20}"'
    )
    print(' font-family="sans-serif" font-size="11">', square(0, 0, "white", width))
    for d in DISTANCES:
        print(*panel(d, shares), sep="")
    for at, (name, _, fill) in enumerate(CLASSES):
        x = 2 * MARGIN + 110 * at
        print(square(x, legend, fill, 10), text(x + 15, legend + 9, name))
    print(text(width - MARGIN, legend + 9, "n across, w upwards", "end"), "</svg>")


if __name__ == "__main__":
    main()
