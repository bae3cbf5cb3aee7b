"""Checks each file listed in SHA256SUMS, and that each aN.D.W.SIZE is such a code.

python3 check.py [FOLDER]
"""

import gzip
import hashlib
import re
import sys
from itertools import combinations
from math import comb
from pathlib import Path


def is_code(rows: "list[str]", n: int, d: int, w: int, size: int) -> bool:
    bits = ["0"] * (n - w) + ["1"] * w
    if len(rows) != size or any(sorted(row) != bits for row in rows):
        return False
    # Two words are closer than d exactly when they share t points.
    t = max(w - (d + 1) // 2 + 1, 0)
    if comb(w, t) < size:
        words = ([1 << i for i, bit in enumerate(row) if bit == "1"] for row in rows)
        subsets = {sum(s) for word in words for s in combinations(word, t)}
        return len(subsets) == size * comb(w, t)
    numbers = [int(row, 2) for row in rows]
    return all(f"{a ^ b:b}".count("1") >= d for a, b in combinations(numbers, 2))


folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent
for line in (folder / "SHA256SUMS").read_text().splitlines():
    checksum, name = line.split()
    data = (folder / name).read_bytes()
    if claim := re.fullmatch(r"a(\d+)\.(\d+)\.(\d+)\.(\d+)(?:\.gz)?", name):
        n, d, w, size = map(int, claim.groups())
        text = gzip.decompress(data) if name.endswith(".gz") else data
        if not is_code(text.decode().split(), n, d, w, size):
            sys.exit(f"{name}: not such a code")
        print(f"A({n},{d},{w}) >= {size}")
    if hashlib.sha256(data).hexdigest() != checksum:
        sys.exit(f"{name}: wrong checksum")
