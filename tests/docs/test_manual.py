"""The manual's commands and models run, and what it says of the tree holds."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from program import MODELS, ROOT, emnet

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
FOLLOWED_WHOLE = [ROOT / "README.md", DOCS / "tutorial.md", DOCS / "report.md", DOCS / "gallery.md"]
# Their examples build, install or benchmark, or have a test of their own.
NOT_RUN = [DOCS / f"{name}.md" for name in ("architecture", "embedding", "performance", "python")]
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def blocks(text):
    """Each fenced block's language, the words after that, and its text."""
    return re.findall(r"^```(\w*) ?(.*)\n((?:.*\n)*?)```$", text, re.M)


def run(command, folder, warns=False):
    program, *arguments = shlex.split(command)
    assert program in ("emnet", "scripts/run")
    outcome = emnet(*arguments, cwd=folder)
    assert bool(outcome.stderr) == warns, (command, outcome.stderr)
    for output in re.findall(r"(?:-o|--plot) (\S+)", command):
        assert (folder / output).stat().st_size > 0
    return outcome.stdout


def check_printed(printed, promised):
    """The words must agree, and each result to within the accuracy. Counts, times and errors depend on the cells."""
    for line, wanted in zip(printed.splitlines(), promised.splitlines(), strict=True):
        assert NUMBER.sub("", line).split() == NUMBER.sub("", wanted).split()
        if not re.search("loops|time:|estimate", line):
            numbers = [[float(n) for n in NUMBER.findall(re.sub(r"\S+%|\S+=\S+", "", text))] for text in (line, wanted)]
            assert numbers[0] == pytest.approx(numbers[1], rel=0.01)


def follow(examples, folder):
    """Does what a reader would. A block marked `file=NAME` or `append=NAME` is saved; one marked `warns` must warn."""
    for name in ("models", "materials", "benchmarks"):
        (folder / name).symlink_to(ROOT / name)
    for language, words, text in examples:
        if language == "console":
            command, _, promised = text.removeprefix("$ ").partition("\n")
            check_printed(run(command, folder), promised)
        elif language == "sh":
            for command in text.replace("scripts/test\n", "").splitlines():  # which is what runs this
                run(command, folder, warns=words == "warns")
        elif words:
            action, _, file = words.partition("=")
            with (folder / file).open({"file": "x", "append": "a"}[action]) as stream:
                stream.write(text)


@pytest.mark.parametrize("page", FOLLOWED_WHOLE, ids=lambda page: page.name)
def test_a_page_can_be_followed(tmp_path, page):
    follow(blocks(page.read_text()), tmp_path)


@pytest.mark.parametrize("page", sorted(set(PAGES) - {*FOLLOWED_WHOLE, *NOT_RUN}), ids=lambda page: page.name)
def test_a_page_begins_with_an_example_that_runs(tmp_path, page):
    examples = blocks(page.read_text().partition("\n## ")[0])
    assert any(language in ("sh", "console") for language, _, _ in examples)
    follow(examples, tmp_path)


def test_the_gallery_shows_each_shipped_model():
    shipped = sorted(model.stem for model in MODELS.glob("*.yaml"))
    entries = (DOCS / "gallery.md").read_text().split("\n### ")[1:]
    names = [entry.split("`")[1] for entry in entries]
    assert sorted(names) == shipped
    for name, entry in zip(names, entries, strict=True):
        assert f"(gallery/{name}.png)" in entry
        assert f" models/{name}.yaml" in blocks(entry)[0][2]
    pictures = list(DOCS.glob("gallery/*"))
    assert sorted(picture.stem for picture in pictures) == shipped
    assert sum(picture.stat().st_size for picture in pictures) < 1.5e6


def anchors(page):
    return {
        re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
        for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)
    }


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text()
    for path, anchor in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), (path, anchor)


def test_each_element_has_its_sketch():
    types = re.findall(r'\{"(\w+)", make_', (ROOT / "elements/lumped/registry.cpp").read_text())
    assert set(re.findall(r"\(elements/(\w+)\.svg\)", (ROOT / "docs/elements.md").read_text())) == set(types) != set()


def test_each_command_and_option_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    commands = re.findall(r"^  ([a-z]+)  ", emnet("--help").stdout.partition("Subcommands:")[2], re.M)
    assert "solve" in commands
    for command in [*commands, "materials show"]:
        assert f"emnet {command}" in manual
        usage = subprocess.check_output([os.environ["EMNET_PROGRAM"], *command.split(), "--help"], text=True)
        assert [option for option in re.findall(r"^  (--[a-z-]+)", usage, re.M) if option not in manual] == []


def test_the_example_in_a_commands_help_runs(tmp_path):
    follow([], tmp_path)
    for command in ("solve", "sweep", "ac", "linearize", "compare", "check", "draw", "export"):
        example = emnet(command, "--help").stdout.partition("Example:")[2].split("\n")[1]
        emnet(*shlex.split(example)[1:], cwd=tmp_path, status=0)


def test_a_profile_names_its_phases_as_the_manual_does_and_leaves_the_results_alone():
    solve = ("solve", MODELS / "solenoid.yaml", "--json")
    profiled = emnet(*solve, "--profile")
    assert profiled.stdout == emnet(*solve).stdout
    times = {name: float(time) for name, time in re.findall(r"^([a-z ]+?) +(\d+\.\d+)", profiled.stderr, re.M)}
    elapsed, total = times.pop("elapsed"), times.pop("sum over threads")
    assert sum(times.values()) == pytest.approx(total, abs=0.01)
    assert total <= elapsed
    assert {"reading the model", "meshing", "assembly", "factorization", "error estimation"} <= set(times)
    section = (DOCS / "commands.md").read_text().partition("## `--profile`")[2].partition("\n## ")[0]
    assert all(name in section for name in times)


def test_a_folder_uses_only_those_above_it():
    folders = re.search(r"foreach\(folder (.*)\)", (ROOT / "CMakeLists.txt").read_text())[1].split()
    assert re.findall(r"^\| `(\w+)/` \|", (ROOT / "docs/architecture.md").read_text(), re.M)[: len(folders)] == folders
    for rank, folder in enumerate(folders):
        sources = list(Path(ROOT, folder).rglob("*.[ch]pp"))
        assert sources
        for source in sources:
            used = set(re.findall(r'#include "(\w+)/', source.read_text())) - {"emnet"}
            assert used <= set(folders[: rank + 1]), source
