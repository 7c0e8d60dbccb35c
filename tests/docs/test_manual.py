"""The manual's commands and models run, and what it says of the tree holds."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from program import ROOT, emnet

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


def blocks(page):
    """Each fenced block's language, the words after that, and its text."""
    return re.findall(r"^```(\w*) ?(.*)\n((?:.*\n)*?)```$", page.read_text(), re.M)


def run(command, folder):
    program, *arguments = shlex.split(command)
    assert program in ("emnet", "scripts/run")
    outcome = emnet(*arguments, cwd=folder)
    assert outcome.stderr == ""
    return outcome.stdout


def check_printed(printed, promised):
    """The words must agree, and each result to within the accuracy. Counts, times and errors depend on the cells."""
    for line, wanted in zip(printed.splitlines(), promised.splitlines(), strict=True):
        assert NUMBER.sub("", line).split() == NUMBER.sub("", wanted).split()
        if not re.search("loops|time:|estimate", line):
            numbers = [[float(n) for n in NUMBER.findall(re.sub(r"\S+%|\S+=\S+", "", text))] for text in (line, wanted)]
            assert numbers[0] == pytest.approx(numbers[1], rel=0.01)


@pytest.mark.parametrize("name", ["README.md", "docs/tutorial.md", "docs/report.md"])
def test_a_page_can_be_followed(tmp_path, name):
    for folder in ("models", "benchmarks"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    commands = []
    for language, words, text in blocks(ROOT / name):
        if words:
            action, _, file = words.partition("=")
            with (tmp_path / file).open({"file": "x", "append": "a"}[action]) as stream:
                stream.write(text)
        elif language == "console":
            command, _, promised = text.removeprefix("$ ").partition("\n")
            check_printed(run(command, tmp_path), promised)
        elif language == "sh":
            for command in text.replace("scripts/test\n", "").splitlines():  # which is what runs this
                run(command, tmp_path)
                commands.append(command)
    outputs = re.findall(r"(?:-o|--plot) (\S+)", " ".join(commands))
    assert outputs
    assert all((tmp_path / output).stat().st_size > 0 for output in outputs)


@pytest.mark.parametrize("name", ["model-format.md", "drawing.md", "surroundings.md"])
def test_a_page_s_first_model_solves(tmp_path, name):
    (tmp_path / "model.yaml").write_text(blocks(ROOT / "docs" / name)[0][2])
    assert "converged" in run("emnet solve model.yaml", tmp_path)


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


def test_a_folder_uses_only_those_above_it():
    folders = re.search(r"foreach\(folder (.*)\)", (ROOT / "CMakeLists.txt").read_text())[1].split()
    assert re.findall(r"^\| `(\w+)/` \|", (ROOT / "docs/architecture.md").read_text(), re.M)[: len(folders)] == folders
    for rank, folder in enumerate(folders):
        sources = list(Path(ROOT, folder).rglob("*.[ch]pp"))
        assert sources
        for source in sources:
            used = set(re.findall(r'#include "(\w+)/', source.read_text())) - {"emnet"}
            assert used <= set(folders[: rank + 1]), source
