"""Reads from a build folder which sources are compiled together as one file, and how."""

import json
import re
import shlex
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Group:
    sources: list[Path]
    directory: Path  # where the compiler runs
    flags: list[str]


def read_groups(build: Path) -> list[Group]:
    """A source that is compiled by itself is a group of one."""
    groups = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"])
        sources = [file]
        if file.parent.name == "Unity":
            sources = [Path(name) for name in re.findall(r'^#include "(.*)"$', file.read_text(), re.MULTILINE)]
        words = shlex.split(entry["command"])
        groups.append(
            Group([path.resolve() for path in sources], Path(entry["directory"]), words[1 : words.index("-o")])
        )
    return groups
