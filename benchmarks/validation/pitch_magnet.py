"""The pitched magnet beside its paper's equations, and beside 3D FEM."""

from markdown import Fields, difference, table
from runs import Row, solve, stored

MODELS = ("pitch-magnet", "pitch-magnet-sliced")

# The quantity, the paper's equation, the point, the result, and that equation's value at each current.
CASES: list[tuple[str, int, Row, str, dict[int, float]]] = [
    ("lift, level (N)", 2, {}, "force_y", {24: 5350.50, 32: 9512.00}),
    ("lift, level, with `fringing=1` (N)", 17, {"fringing": 1}, "force_y", {24: 5443.37, 32: 9677.11}),
    ("lift at 0.2 degrees (N)", 20, {"pitch": 0.2}, "force_y", {24: 7191.35, 32: 12784.63}),
    ("torque at 0.2 degrees (N m)", 21, {"pitch": 0.2}, "torque", {24: 2139.92, 32: 3804.30}),
    ("torque, level (N m)", 21, {}, "torque", {24: 1765.66, 32: 3138.96}),
]


def solid_table() -> str:
    """The solid's rail runs along z, so its pitching torque is about x."""
    results = [
        ("lift (N)", "bodies.magnet.force_y", "bodies.magnet.force_y"),
        ("torque (N m)", "bodies.magnet.torque", "bodies.magnet.torque_x"),
        ("flux linkage (Wb)", "coils.main.flux_linkage", "coils.main.flux_linkage"),
    ]
    rows = []
    for fem in stored("solids/pitch-magnet-solid"):
        point = {"pitch": fem["pitch"], "fringing": 1}
        networks = [*(solve(model, **point) for model in MODELS), solve("pitch-magnet-sliced", sides=1, **point)]
        solid = solve("pitch-magnet-solid", *(f"--only={path}" for *_, path in results), pitch=fem["pitch"])
        for title, flat_path, path in results:
            values = [*(network[flat_path] for network in networks), solid[path], fem[path]]
            cells = [f"{value:.0f}" if value > 1000 else f"{value:.2f}" for value in values]
            rows.append([title, f"{fem['pitch']:g}", *cells, difference(networks[-1][flat_path], fem[path])])
    sources = [
        "formula: `pitch-magnet`",
        "`pitch-magnet-sliced`",
        "with `sides=1`",
        "3D: `pitch-magnet-solid`",
        "3D FEM",
    ]
    return table(["at 24 A", "pitch (degrees)", *sources, "`sides=1` from 3D FEM"], rows)


def validate() -> Fields:
    rows = []
    for title, equation, point, result, published in CASES:
        for current, value in published.items():
            ideal, sliced = (solve(model, i=current, **point)[f"bodies.magnet.{result}"] for model in MODELS)
            rows.append([title, f"{current} A", str(equation), f"{value:.2f}", f"{ideal:.2f}", f"{sliced:.0f}"])
    header = ["", "at", "equation", "its value", *(f"`{model}`" for model in MODELS)]
    return {"pitch_values": table(header, rows), "pitch_solid": solid_table()}
