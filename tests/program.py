"""What the tests that run the program share."""

import json
import math
import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
MODELS = ROOT / "models"


def emnet(*arguments: object, status: int = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    words = [os.environ["EMNET_PROGRAM"], *map(str, arguments)]
    outcome = subprocess.run(words, check=False, capture_output=True, text=True, **options)
    assert outcome.returncode == status, outcome.stderr
    return outcome


def start(*arguments: object, **options: Any) -> subprocess.Popen[str]:
    """A test runner in the background ignores Ctrl-C, and its children would too."""
    words = [os.environ["EMNET_PROGRAM"], *map(str, arguments)]
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    return subprocess.Popen(words, stderr=subprocess.PIPE, text=True, **options)


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def varying(*axes: str) -> list[str]:
    return [f"--vary={axis}" for axis in axes]


def write_model(folder: Path, **sections: Any) -> Path:
    """Unless the sections say otherwise, a coil of 2 ohm across an air gap that a jaw opens."""
    gap = {"type": "rectangle", "from": "a", "to": "a", "length": "gap", "width": "width", "depth": 10}
    model: dict[str, Any] = {
        "emnet": 1,
        "units": {"length": "mm"},
        "parameters": {"i": 2, "gap": 1, "width": 10, "turns": 1000},
        "coils": {"main": {"current": "i", "resistance": 2}},
        "bodies": {"jaw": {"translate": [0, "gap"]}},
    } | sections
    if "geometry" not in model:
        model.setdefault("network", [gap | {"coils": dict.fromkeys(model["coils"], "turns")}])
    path = folder / "model.yaml"
    path.write_text(json.dumps(model, ensure_ascii=False))
    return path


def gap_inductance(gap: Any, width: Any = 10, turns: Any = 1000) -> Any:
    """Of that model, in H, for sizes in mm."""
    return 4e-7 * math.pi * turns**2 * 1e-2 * width / gap
