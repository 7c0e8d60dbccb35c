"""check_overloads.py BUILD SOURCE...: refuses an internal function whose name another file of its group defines too.

Compiled as one file, the two would be overloads, and a call could go to the other file's function without a word from
the compiler. This reads the text as clang-format leaves it, with each definition starting in the first column.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from unity_groups import read_groups

RAW_STRING = re.compile(r'R"(\w*)\(.*?\)\1"', re.DOTALL)
NAMESPACE = re.compile(r"namespace ?([\w:]*) \{$")
FUNCTION = re.compile(r"(?!using |struct |class )(?=[A-Za-z\[])[^=]*?(?<![\w:<])([a-z_]\w*)\((?!\*)")
NO_NAMES = {"static_assert", "decltype", "requires", "alignas", "__attribute__", "target", "target_clones"}


class Function(NamedTuple):
    name: str  # with its named namespaces
    path: Path
    line: int
    is_internal: bool


def functions_in(path: Path) -> Iterator[Function]:
    namespaces: list[str] = []
    text = RAW_STRING.sub(lambda found: "\n" * found[0].count("\n"), path.read_text())
    for number, line in enumerate(text.splitlines(), 1):
        if opened := NAMESPACE.match(line):
            namespaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            namespaces.pop()
        elif (found := FUNCTION.match(line)) and found[1] not in NO_NAMES:
            name = "::".join([*filter(None, namespaces), found[1]])
            yield Function(name, path, number, "" in namespaces or line.startswith("static "))


def clashes(sources: list[Path]) -> Iterator[tuple[Function, Function]]:
    earlier: dict[str, list[Function]] = {}
    for function in (function for path in sources for function in functions_in(path)):
        for other in earlier.setdefault(function.name, []):
            if other.path != function.path and (other.is_internal or function.is_internal):
                yield function, other
        earlier[function.name].append(function)


def main() -> int:
    chosen = {Path(name).resolve() for name in sys.argv[2:]}
    groups = [group for group in read_groups(Path(sys.argv[1])) if chosen.intersection(group.sources)]
    found = [pair for group in groups for pair in clashes(group.sources)]
    for one, other in found:
        print(f"{one.path}:{one.line}: '{one.name}' is also defined at {other.path}:{other.line}; rename one of them")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
