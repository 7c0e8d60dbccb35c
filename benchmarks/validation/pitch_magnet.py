"""The pitched magnet beside its paper's equations."""

from markdown import Fields, table
from runs import Row, solve

MODELS = ("pitch-magnet", "pitch-magnet-sliced")

# The quantity, the paper's equation, the point, the result, and that equation's value at each current.
CASES: list[tuple[str, int, Row, str, dict[int, float]]] = [
    ("lift, level (N)", 2, {}, "force_y", {24: 5350.50, 32: 9512.00}),
    ("lift, level, with `fringing=1` (N)", 17, {"fringing": 1}, "force_y", {24: 5443.37, 32: 9677.11}),
    ("lift at 0.2 degrees (N)", 20, {"pitch": 0.2}, "force_y", {24: 7191.35, 32: 12784.63}),
    ("torque at 0.2 degrees (N m)", 21, {"pitch": 0.2}, "torque", {24: 2139.92, 32: 3804.30}),
    ("torque, level (N m)", 21, {}, "torque", {24: 1765.66, 32: 3138.96}),
]


def validate() -> Fields:
    rows = []
    for title, equation, point, result, published in CASES:
        for current, value in published.items():
            ideal, sliced = (solve(model, i=current, **point)[f"bodies.magnet.{result}"] for model in MODELS)
            rows.append([title, f"{current} A", str(equation), f"{value:.2f}", f"{ideal:.2f}", f"{sliced:.0f}"])
    return {"pitch_values": table(["", "at", "equation", "its value", *(f"`{model}`" for model in MODELS)], rows)}
