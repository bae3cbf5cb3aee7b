"""Times the pages with 1,500 cells, and a worker's leases while people watch.

pip install grpcio grpcio-tools
python cli/benches/pages.py target/release/cwc
"""

import re
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import grpc

PROTO = Path(__file__).resolve().parents[2] / "proto"
sys.path.append(str(PROTO))
messages, services = grpc.protos_and_services("cwc/v1/work.proto")

CWC = Path(sys.argv[1]).resolve()
# All with d = 8, so that one grid holds every one.
CELLS = [(n, w) for n in range(54, 129) for w in range(5, 25)]
PAGES = ["/", "/cells/64,8,8", "/campaigns/1", "/records", "/kissing", "/api/bounds"]
OPENER = build_opener(ProxyHandler({}))


def cwc(folder: Path, *args: str) -> str:
    return subprocess.check_output([CWC, *args], cwd=folder, text=True)


def fill(folder: Path) -> None:
    (folder / "codes").mkdir()
    for n, w in CELLS:
        word = "1" * w + "0" * (n - w)
        (folder / f"codes/a{n}.8.{w}.2").write_text(f"{word}\n{word[::-1]}\n")
    cwc(folder, "import", "codes")
    rows = "".join(f"{n},8,{w}\n" for n, w in CELLS)
    (folder / "cells.csv").write_text("n,d,w\n" + rows)
    cwc(folder, "campaign", "submit", "cells.csv")


def fetch(url: str) -> float:
    start = time.perf_counter()
    OPENER.open(url).read()
    return 1000 * (time.perf_counter() - start)


def fetch_cold(url: str) -> float:
    time.sleep(1.1)  # The coordinator keeps the table for a second.
    return fetch(url)


def visit(url: str, pause: float) -> None:
    while True:
        fetch(url)
        time.sleep(pause)


def time_leases(address: str, release: dict[str, object]) -> str:
    work = services.WorkStub(grpc.insecure_channel(address))
    source = (PROTO / "src/lib.rs").read_text()
    [protocol] = re.findall(r"PROTOCOL: u32 = (\d+)", source)
    hello = {"protocol": int(protocol), "threads": 1, "strategies": ["direct"]}
    work.Join(messages.JoinRequest(session=1, **release, **hello))
    times, done = [], None
    for _ in range(1000):
        start = time.perf_counter()
        lease = work.Next(messages.NextRequest(session=1, finished=done)).lease
        times.append(1000 * (time.perf_counter() - start))
        assert lease.id, "no job was given"
        done = messages.Progress(lease=lease.id, ticks=10**8, cpu_seconds=0.1)
        time.sleep(0.005)
    work.Leave(messages.LeaveRequest(session=1))
    cuts = statistics.quantiles(times, n=100)
    return f"p50 {cuts[49]:.1f} ms, p99 {cuts[98]:.1f} ms"


def measure(origin: str, address: str, release: dict[str, object]) -> None:
    for page in PAGES:
        times = [fetch_cold(origin + page) for _ in range(5)]
        print(
            f"{page}: median {statistics.median(times):.0f}, most {max(times):.0f} ms"
        )
    for name, count, pause in [
        ("never", 0, 0),
        ("every 20 ms", 1, 0.02),
        ("flat out", 4, 0),
    ]:
        spawn = get_context("spawn").Process  # gRPC does not survive a fork.
        visitors = [spawn(target=visit, args=(origin, pause)) for _ in range(count)]
        for visitor in visitors:
            visitor.start()
        try:
            print(f"leases, with visits {name}: {time_leases(address, release)}")
        finally:
            for visitor in visitors:
                visitor.kill()


def main(folder: Path) -> None:
    fill(folder)
    _, version, *_, signature = cwc(folder, "--version").split()
    release = {"version": version, "signature": int(signature.rstrip(")"), 16)}
    command = [str(CWC), "coordinator", "--listen", "127.0.0.1:0", "--http", "0"]
    command.append("--insecure")
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE) as server:
        try:
            assert server.stderr
            log = b"".join(islice(server.stderr, 3)).decode()
            pages, address = re.findall(r"127\.0\.0\.1:\d+", log)
            measure(f"http://{pages}", address, release)
        finally:
            server.kill()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
