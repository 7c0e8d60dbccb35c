"""The 750 kg levitation magnet: its lift and inductance, beside the paper's and FEM."""

from markdown import Fields, difference, error_table, table
from matplotlib.axes import Axes
from plots import draw, new_figure, save
from runs import Row, solve, stored, sweep, where

LIFT, GUIDANCE, LINKAGE = "bodies.magnet.force_y", "bodies.magnet.force_x", "coils.main.flux_linkage"
MODELS = ("u-magnet-lumped", "u-magnet")
RATED: Row = {"i": 22, "gap": 10, "offset": 0, "roll": 0}


def draw_curve(axes: Axes, varied: str, span: str, force: str, held: Row, colour: int, label: str) -> None:
    point = {name: value for name, value in (RATED | held).items() if name != varied}
    fixed = [f"{name}={value}" for name, value in point.items()]
    fem = where(stored("fem/u-magnet"), **point)
    dots = ",".join(str(row[varied]) for row in fem)
    draw(axes, sweep("u-magnet-lumped", [*fixed, f"{varied}={span}"]), varied, force, 1e-3, f"C{colour}-", label)
    draw(axes, sweep("u-magnet", [*fixed, f"{varied}={dots}"]), varied, force, 1e-3, f"C{colour}o")
    draw(axes, fem, varied, force, 1e-3, f"C{colour}s")


def plot() -> None:
    figure = new_figure(10, 3)
    by_current, by_gap, by_offset = (figure.add_subplot(1, 3, place) for place in (1, 2, 3))
    for colour, gap in enumerate([6, 10, 14]):
        draw_curve(by_current, "i", "0:2:70", LIFT, {"gap": gap}, colour, f"{gap} mm")
    for colour, current in enumerate([22, 44, 70]):
        draw_curve(by_gap, "gap", "5:0.5:15", LIFT, {"i": current}, colour, f"{current} A")
    for colour, (label, force) in enumerate({"lift": LIFT, "guidance": GUIDANCE}.items()):
        draw_curve(by_offset, "offset", "0:1:20", force, {}, colour, label)
    by_current.set(title="Lift", xlabel="current (A)", ylabel="kN")
    by_gap.set(title="Lift", xlabel="gap (mm)")
    by_offset.set(title="At 22 A and 10 mm", xlabel="offset (mm)")
    for axes in figure.axes:
        axes.legend()
    save(figure, "u-magnet")


def rated_table() -> str:
    solved = [*where(stored("fem/u-magnet"), **RATED), *(solve(model, **RATED) for model in MODELS)]
    rows = [
        ["lift", "7173 N by eq. 6; rated 750 kg", *(f"{row[LIFT]:.0f} N" for row in solved)],
        ["flux linkage over current", "0.25 H", *(f"{row[LINKAGE] / RATED['i']:.3f} H" for row in solved)],
    ]
    return table(["at 22 A and 10 mm", "the paper", "FEM", *(f"`{model}`" for model in MODELS)], rows)


def solid_table() -> str:
    flat, solid = (
        solve(model, f"--only={LIFT}", f"--only={LINKAGE}", **RATED) for model in ("u-magnet", "u-magnet-solid")
    )

    def row(title: str, formula: str, path: str, scale: float) -> list[str]:
        values = (f"{scale * solved[path]:.4g}" for solved in (flat, solid))
        return [title, formula, *values, difference(solid[path], flat[path])]

    rows = [row("lift (N)", "7173", LIFT, 1), row("flux linkage over current (H)", "0.25", LINKAGE, 1 / RATED["i"])]
    return table(
        ["at 22 A and 10 mm", "formula: the paper", "2D: `u-magnet`", "3D: `u-magnet-solid`", "3D from 2D"], rows
    )


def sizing_table() -> str:
    sized = {path.removeprefix("outputs."): value for path, value in solve("u-magnet-sizing", load=750).items()}
    built = ["built", "25 mm", "400", "70 by 160 mm", "0.7 ohm", "340 W", "163 kg, without its beam"]
    ours = [
        "`u-magnet-sizing`",
        f"{1e3 * sized['pole_width']:.1f} mm",
        f"{sized['turns']:.0f}",
        f"{1e3 * sized['window_height']:.0f} by {1e3 * sized['window_width']:.0f} mm",
        f"{sized['resistance']:.2f} ohm",
        f"{sized['power']:.0f} W",
        f"{sized['mass']:.0f} kg",
    ]
    return table(["for 750 kg", "pole", "turns", "window", "resistance", "power", "mass"], [built, ours])


def validate() -> Fields:
    plot()
    network = sweep("u-magnet-lumped", [], "--points=benchmarks/fem/u-magnet.csv")
    pairs = zip(network, stored("fem/u-magnet"), strict=True)
    worst = max(abs(ours[LIFT] / fem[LIFT] - 1) for ours, fem in pairs if fem["i"] <= 44)
    return {
        "u_rated": rated_table(),
        "u_solid": solid_table(),
        "u_errors": error_table("u-magnet", *MODELS),
        "u_lift_to_44": f"{worst:.1%}",
        "u_sizing": sizing_table(),
    }
