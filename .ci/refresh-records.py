"""Put into records/ the codes of a database that pass both their references and those kept.

python3 .ci/refresh-records.py CWC DATABASE RUN

RUN is the name under which records/README.md describes the run that filled the database.
"""

import gzip
import hashlib
import json
import re
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "records"
MOST_WORDS = 100_000
ROW = re.compile(r"^\| A\((\d+),(\d+),(\d+)\) \| (\d+) \|.*\n", re.MULTILINE)

program, database, run = sys.argv[1:]


def cwc(*arguments: str) -> bytes:
    return subprocess.check_output([program, *arguments, "--database", database])


readme = (FOLDER / "README.md").read_text()
# By (d, w, n), which is the table's order.
rows = {
    (int(row[2]), int(row[3]), int(row[1])): (int(row[4]), row[0])
    for row in ROW.finditer(readme)
}
for bound in json.loads(cwc("bounds", "--records", "--format", "json")):
    n, d, w, size = (bound[field] for field in ("n", "d", "w", "size"))
    kept = rows.get((d, w, n), (0, ""))[0]
    # A code that descends from an import would need its author's credit and licence.
    if not kept < size <= MOST_WORDS or "found from nothing" not in bound["provenance"]:
        continue
    words = cwc("export", f"{n},{d},{w}")
    (FOLDER / f"a{n}.{d}.{w}.{size}.gz").write_bytes(gzip.compress(words, mtime=0))
    (FOLDER / f"a{n}.{d}.{w}.{kept}.gz").unlink(missing_ok=True)
    reference = (bound[f"reference{field}"] for field in ("", "_source", "_date"))
    fields = [f"A({n},{d},{w})", size, *reference, run]
    rows[d, w, n] = (size, f"| {' | '.join(map(str, fields))} |\n")
    print(f"A({n},{d},{w}): {kept} to {size}")

table = "".join(rows[cell][1] for cell in sorted(rows))
(FOLDER / "README.md").write_text(ROW.sub("", readme) + table)
sums = (
    f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n"
    for path in sorted(FOLDER.glob("a*.gz"))
)
(FOLDER / "SHA256SUMS").write_text("".join(sums))
print(f"{len(rows)} codes")
