"""The installed package, as its users call it."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import cwc
import numpy as np
import pytest

README = Path(__file__).parents[2] / "README.md"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("CWC_")]:
        monkeypatch.delenv(name)


def least_distance(words):
    shared = words.astype(int) @ words.T.astype(int)
    return 2 * (shared[0, 0] - np.triu(shared, 1).max())


def test_the_readme_example_runs():
    (example,) = re.findall(r"```python\n(.*?)```", README.read_text(), re.DOTALL)
    names = {}
    exec(example, names)  # noqa: S102
    assert names["words"].shape == (759, 24)
    assert Path("panel.csv").read_text().startswith("name,id,bit1,")


def test_bounds_of_one_cell_and_of_many():
    one = cwc.bounds(np.int64(24), 8, 8)
    assert (one.lower, one.upper, one.optimal) == (759, 759, True)
    assert [own.size for own in cwc.bounds(range(23, 25), 8, 8)] == [506, 759]
    assert cwc.bounds(24, 8, 8, atlas=False).size is None
    assert cwc.bounds([], 8) == []
    with pytest.raises(cwc.Error, match="from 1 to 128"):
        cwc.bounds(200, 8, 8)


def test_a_search_reports_stores_and_says_what_it_missed():
    lines, place = [], {"database": Path("own.db"), "atlas": False}
    words = cwc.search(13, 4, 3, time="1h", progress=lines.append, **place)
    assert words.shape == (26, 13) and least_distance(words) == 4
    assert any(">= 26" in line for line in lines)
    assert (cwc.best(13, 4, 3, **place) == words).all()
    with pytest.raises(cwc.TargetMissed) as missed:
        cwc.search(21, 6, 5, ticks="20M", target=126, **place)
    assert 0 < len(missed.value.code) < 126
    with pytest.raises(cwc.Error, match="no code"):
        cwc.best(40, 8, 7, **place)


def test_an_interrupt_ends_the_program_and_keeps_the_finds():
    def interrupt(line):
        if ">=" in line:
            signal.raise_signal(signal.SIGINT)

    # A shell starts a background job with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        cwc.search(28, 8, 6, time="1h", atlas=False, progress=interrupt)
    assert cwc.bounds(28, 8, 6, atlas=False).size > 0
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_a_coordinator_serves_as_a_file_does():
    command = [Path(sys.executable).with_name("cwc"), "coordinator", "--no-atlas"]
    command += ["--listen", "127.0.0.1:0", "--database", "far.db"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            line = next(line for line in server.stderr if "listening on" in line)
            url = re.search(r"http://[\d.:]+", line)[0]
            assert len(cwc.search(13, 4, 3, coordinator=url)) == 26
            assert cwc.bounds(13, 4, 3, coordinator=url).size == 26
        finally:
            server.terminate()
            server.communicate()
    assert not Path("cwc.db").exists()


def test_verify_names_what_is_wrong():
    words = cwc.best(16, 4, 4)
    assert cwc.verify(words.astype(bool)) == cwc.Verified(16, 4, 4, 140)
    np.savetxt("-code.txt", words, fmt="%d")
    assert cwc.verify("-code.txt", 4).size == 140
    for wrong in (words, "-code.txt"):
        with pytest.raises(cwc.InvalidCode, match="distance"):
            cwc.verify(wrong, 6)
    with pytest.raises(cwc.InvalidCode):
        cwc.verify(np.vstack([words, words[:1]]))
    with pytest.raises(ValueError, match="0 and 1"):
        cwc.verify([[0, 2]])


def test_a_codebook_grows_and_keeps_its_rows():
    genes = {f'Gene "{number}", α': 1.0 + number % 7 for number in range(100)}
    old = cwc.codebook(names=genes, weight=4, distance=4, blanks=5)
    assert old.names[:100] == list(genes) and old.words.shape == (105, 15)
    assert np.allclose(old.loads, list(genes.values()) @ old.words[:100])
    new = cwc.codebook(130, extend=old, avoid=[(1, "bit2")])
    assert new.names[:105] == old.names and least_distance(new.words) == 4
    assert (new.words[:105, :15] == old.words).all()
    assert not (new.words[105:, 0] & new.words[105:, 1]).any()
    with pytest.raises(cwc.Error, match="17 bits would do"):
        cwc.codebook(141, weight=4, distance=4, length=16)
