"""Runs the program."""

import functools
import importlib.metadata
import os
import signal
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from cwc._errors import Error, InvalidCode

File: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[str], object]

FAILED = 1


class Ended(NamedTuple):
    status: int
    out: str
    remarks: list[str]

    def checked(self) -> str:
        """What it printed, unless it failed."""
        if self.status == 0:
            return self.out
        said = "\n".join(self.remarks)
        cause = said.partition("error: ")[2].partition("\n\n")[0]
        kind = InvalidCode if self.status == FAILED and cause else Error
        raise kind(cause or said or f"cwc ended with status {self.status}")


@functools.cache
def program() -> str:
    for file in importlib.metadata.files("cwc") or []:
        if file.name in ("cwc", "cwc.exe"):
            return str(file.locate())
    raise Error("the cwc program is missing; install the package again")


def flags(**values: object) -> list[str]:
    """None and False give no flag, and True gives a bare one."""
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={_text(value)}")
        for name, value in values.items()
        if value is not None and value is not False
    ]


def site(database: File | None, coordinator: str | None, atlas: bool) -> list[str]:
    return flags(database=database, coordinator=coordinator, no_atlas=not atlas)


def duration(time: float | str | None) -> str | None:
    return time if time is None or isinstance(time, str) else f"{round(time * 1000)}ms"


def run(arguments: Iterable[str], progress: Progress | None = None) -> Ended:
    """Ctrl-C lets the program store its finds, and is then raised."""
    remarks = []
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as out,
        subprocess.Popen(
            [program(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        ) as child,
    ):
        try:
            for line in child.stderr or ():
                remarks.append(line.rstrip())
                if progress is not None:
                    progress(line.strip())
        except BaseException:
            # A notebook interrupts only Python. The program takes a repeat for one signal.
            child.send_signal(signal.SIGTERM)
            child.communicate()
            raise
        child.wait()
        out.seek(0)
        return Ended(child.returncode, out.read(), remarks)


def _text(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
