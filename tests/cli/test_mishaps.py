"""The command when the machine lets it down: closed pipes, full disks, no memory, and what earlier runs left."""

import errno
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import bimlateral
from bimlateral import plugins
from bimlateral.cli import analyzing, main
from bimlateral.cli.earlier_outputs import NOTE
from ifc_samples.grid_building import grid_building


@cache
def hall():
    return bimlateral.analyze(grid_building(storeys=1, x_bays=(6,), y_bays=(6,)).ifc())


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `analyze` into `out`, and gives its status, its output and its messages. One analysis serves all."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(analyzing, "analyze", lambda *_, progress: (progress("Reading"), hall())[1])

    def run(formats, *flags):
        monkeypatch.setattr(
            sys, "argv", ["bimlateral", "analyze", "hall.ifc", "-o", "out", "--format", formats, *flags]
        )
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsys.readouterr()
        return stopped.value.code, out, [line for line in err.splitlines() if not line.endswith("...")]

    return run


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


def listed():
    return {path.name for path in Path("out").iterdir()}


@pytest.mark.parametrize(("flags", "status"), [((), 0), (("--strict",), 1)])
def test_a_closed_pipe_loses_neither_the_files_nor_the_status(run, monkeypatch, flags, status):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(sys, "stderr", pipe)
        assert run("json,xml", *flags)[0] == status
    assert listed() == {"results.json", "report.xml"}


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_summary_sent_to_a_full_disk_is_reported(run, monkeypatch):
    with Path("/dev/full").open("w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        status, _, (message,) = run("json", "--strict")
    assert status == 2 and "No space" in message and listed() == {"results.json"}


@pytest.mark.parametrize(
    ("error", "words"), [(OSError(errno.ENOSPC, "No space"), "disk is full"), (MemoryError(), "not enough memory")]
)
def test_no_room_for_the_outputs_gives_one_message(run, monkeypatch, error, words):
    real = plugins.exporter
    monkeypatch.setattr(plugins, "exporter", lambda name: real(name) if name == "json" else raising(error))
    status, _, (message,) = run("json,xml,html", "--strict")
    assert status == 2 and words in message and "Not written: xml, html" in message
    assert listed() == {"results.json"}


def test_a_full_disk_is_recognised_through_the_workbooks_library(run, monkeypatch):
    monkeypatch.setattr("xlsxwriter.workbook.ZipFile", raising(OSError(errno.ENOSPC, "No space")))
    status, _, (message,) = run("xlsx")
    assert status == 2 and "disk is full" in message


def test_no_memory_for_the_analysis_gives_one_message(run, monkeypatch):
    monkeypatch.setattr(analyzing, "analyze", raising(MemoryError()))
    status, _, (message,) = run("json", "--strict")
    assert status == 2 and "not enough memory" in message


def test_a_crash_keeps_its_traceback_and_is_not_taken_for_a_verdict(run, monkeypatch):
    monkeypatch.setattr(analyzing, "analyze", raising(KeyError("joint")))
    status, _, lines = run("json", "--strict")
    assert (status, lines[-1]) == (2, "KeyError: 'joint'")


def test_a_file_that_is_open_elsewhere_is_named_and_marked_as_earlier(run, monkeypatch):
    assert run("xlsx")[0] == 0
    if sys.platform != "win32":  # Only Windows refuses to replace an open file.
        real = Path.replace
        refuse = raising(PermissionError(errno.EACCES, "Access is denied", "scratch", None, "out/results.xlsx"))
        monkeypatch.setattr(Path, "replace", lambda path, to: (refuse if to.suffix == ".xlsx" else real)(path, to))
    with Path("out/results.xlsx").open("rb"):
        status, _, (message,) = run("xlsx,json")
    assert status == 2 and "results.xlsx: is open in another program" in message
    assert "results.xlsx" in Path("out", NOTE).read_text(encoding="utf-8")


def test_what_an_earlier_run_left_is_marked_until_it_is_written_again(run):
    formats = "json,xml,xml-summary,ifc,html,xlsx,bcf,colored-ifc,analysis-ifc,revit,opensees,designed-ifc,changes"
    assert run(formats)[0] == 0
    first = listed()
    assert NOTE not in first
    Path("out/my notes.txt").touch()
    status, out, _ = run("json")
    marked = {line.split("/")[0] for line in Path("out", NOTE).read_text(encoding="utf-8").splitlines()[2:]}
    assert status == 0 and marked == first - {"results.json"} and first < listed()
    assert all(name in out.partition("From an earlier run")[2] for name in marked)
    assert run(formats)[0] == 0 and listed() == first | {"my notes.txt"}


def test_the_scratch_of_a_killed_run_goes_and_that_of_a_live_one_stays(run):
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as other:
        live = f".bimlateral-{other.pid}-00aa"
        for name in (live, ".bimlateral-99999999-00aa", ".bimlateral-k3j_x9qa"):
            Path("out", name).mkdir(parents=True)
            Path("out", name, "report.html").touch()
        assert run("json")[0] == 0 and listed() == {live, "results.json"}


def test_outputs_are_made_in_a_folder_as_open_as_any_other(tmp_path, monkeypatch):
    """On Windows a file keeps the permissions of the folder in which it was made."""
    modes = []
    monkeypatch.setattr(plugins, "exporter", lambda _: lambda _, stage, __: modes.append(stage.stat().st_mode))
    hall().export("json", tmp_path / "out")
    assert modes == [(tmp_path / "out").stat().st_mode]
