"""What the tests of tables and FMUs share."""

import json
import math
import os
import subprocess
from pathlib import Path
from typing import Any

MODELS = Path(__file__).parents[2] / "models"


def emnet(*arguments: object, status: int = 0) -> subprocess.CompletedProcess[str]:
    words = [os.environ["EMNET_PROGRAM"], *map(str, arguments)]
    outcome = subprocess.run(words, check=False, capture_output=True, text=True)
    assert outcome.returncode == status, outcome.stderr
    return outcome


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
    model.setdefault("network", [gap | {"coils": dict.fromkeys(model["coils"], "turns")}])
    path = folder / "model.yaml"
    path.write_text(json.dumps(model, ensure_ascii=False))
    return path


def gap_inductance(gap: Any, width: Any = 10, turns: Any = 1000) -> Any:
    """Of that model, in H, for sizes in mm."""
    return 4e-7 * math.pi * turns**2 * 1e-2 * width / gap
