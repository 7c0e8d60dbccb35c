"""Interruptions, full disks and closed pipes lose nothing, and never pass for success."""

import csv
import resource
import signal
import subprocess
import time

import pytest
from program import MODELS, emnet, gap_inductance, start, wait_for, write_model

SWEEP = ["--vary=gap=1:0.001:3", "--vary=i=1,2", "--only=coils.main.flux_linkage"]


def limited(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


@pytest.fixture
def unfinished(tmp_path):
    """A sweep that has met a full disk in the middle of a row, with an older file at its target."""
    model, target = write_model(tmp_path), tmp_path / "out.csv"
    target.write_text("old")
    assert "cannot write" in emnet("sweep", model, *SWEEP, "-o", target, status=2, **limited(50_001)).stderr
    assert target.read_text() == "old"
    return model, target


def test_resume_completes_a_sweep(unfinished):
    model, target = unfinished
    part = target.with_name("out.csv.part").read_text()
    outcome = emnet("sweep", model, *SWEEP, "-o", target, "--resume", "--plot", target.with_suffix(".svg"))
    assert f"{len(part.splitlines()) - 2} of 4002 points are done already" in outcome.stderr
    assert target.read_text().startswith(part[: part.rindex("\n")])
    rows = list(csv.DictReader(target.read_text().splitlines()))
    points = [(1 + k / 1000, i) for k in range(2001) for i in (1, 2)]
    assert [float(row["coils.main.flux_linkage"]) for row in rows] == pytest.approx(
        [i * gap_inductance(gap) for gap, i in points]
    )
    assert sorted(path.name for path in target.parent.iterdir()) == ["model.yaml", "out.csv", "out.svg"]


def test_resume_refuses_another_model_or_other_points(unfinished):
    model, target = unfinished
    part = target.with_name("out.csv.part").read_bytes()
    resume = ["sweep", model, *SWEEP, "-o", target, "--resume"]
    assert "the points or the options have changed" in emnet(*resume, "--set=width=11", status=2).stderr
    model.write_text(model.read_text().replace("1000", "1001"))
    assert "the model, or a file that it names, has changed" in emnet(*resume, status=2).stderr
    assert "out.csv.part.old" in emnet(*resume[:-1]).stderr
    assert target.with_name("out.csv.part.old").read_bytes() == part


def test_resume_remembers_a_failed_point(tmp_path):
    sweep = ["sweep", write_model(tmp_path), "--vary=gap=-0.001:0.002:4", "-o", tmp_path / "out.csv"]
    emnet(*sweep, status=2, **limited(50_000))
    assert "1 of 2001 points failed" in emnet(*sweep, "--resume", status=1).stderr


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_sweep_keeps_its_finished_rows(tmp_path, how):
    target, part = tmp_path / "out.csv", tmp_path / "out.csv.part"
    sweep = ["sweep", MODELS / "spm.yaml", "--vary=theta=0:0.1:12", "--only=bodies", "-o", target]
    with start(*sweep) as process:
        wait_for(lambda: part.exists() and part.read_text().count("\n") > 3)
        process.send_signal(signal.SIGSTOP)
        assert "another sweep is writing" in emnet(*sweep, "--resume", status=2).stderr
        process.send_signal(how)
        process.send_signal(signal.SIGCONT)
        assert ("--resume" in process.communicate()[1]) == (how == signal.SIGINT)
    assert process.returncode == -how
    kept = part.read_text()
    emnet(*sweep, "--resume")
    assert target.read_text().startswith(kept)
    assert [float(row["theta"]) for row in csv.DictReader(target.read_text().splitlines())] == [
        k / 10 for k in range(121)
    ]


def test_a_killed_simulation_leaves_the_old_file(tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("old")
    with start("simulate", MODELS / "u-magnet-lumped.yaml", "--duration=1000", "-o", target) as process:
        time.sleep(0.5)
        process.kill()
    assert target.read_text() == "old"


@pytest.mark.parametrize(
    "command",
    [
        ["draw"],
        ["report"],
        ["export", "--to=spice"],
        ["export", "--to=table", "--vary=i=0:1:9"],
        ["export", "--to=fmu", "--vary=i=0:1:9"],
    ],
)
def test_a_full_disk_leaves_the_old_file(tmp_path, command):
    model, target = write_model(tmp_path), tmp_path / "out"
    target.write_text("old")
    assert "cannot write" in emnet(*command, model, "-o", target, status=2, **limited(100)).stderr
    assert target.read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.yaml", "out"]


@pytest.mark.parametrize(
    "command", [["solve", MODELS / "c-core.yaml"], ["sweep", MODELS / "c-core.yaml", "--vary=i=1"], ["--help"]]
)
def test_a_full_device_is_an_error(command):
    with open("/dev/full", "w") as full, start(*command, stdout=full) as process:  # noqa: PTH123
        assert "No space left" in process.communicate()[1]
    assert process.returncode == 2


def test_a_closed_pipe_is_an_error():
    with start("sweep", MODELS / "c-core.yaml", "--vary=i=0:1:1e5", stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert "Broken pipe" in process.stderr.read()
    assert process.returncode == 2


def test_an_output_never_replaces_a_table_that_the_model_names(tmp_path):
    table = tmp_path / "steel.csv"
    table.write_text("100,1\n")
    model = write_model(tmp_path, materials={"steel": {"bh": "steel.csv"}})
    assert "would replace an input" in emnet("sweep", model, "--vary=i=1", "-o", table, status=2).stderr
    assert table.read_text() == "100,1\n"


def test_a_source_that_chatters_is_named(tmp_path):
    source = {"coil": "main", "voltage": "10 - 20*floor(coils.main.current/3)"}
    simulation = {"duration": 1, "tolerance": 1e-8, "sources": [source]}
    with start("simulate", write_model(tmp_path, simulation=simulation), "-o", tmp_path / "out.csv") as process:
        message = process.stderr.readline()
        process.kill()
    assert "back and forth" in message
