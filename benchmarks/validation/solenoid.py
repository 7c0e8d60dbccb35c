"""Modelica's solenoid: the generated network beside a FEM solution that is not ours."""

from markdown import Fields, difference, error_table, table
from plots import draw, new_figure, save
from runs import Row, stored, sweep, where

CURRENT = 1.2
FORCE, INDUCTANCE = "bodies.armature.force_y", "inductance.apparent.main.main"
SCALES = {FORCE: -1, INDUCTANCE: 1e3}
TITLES = {FORCE: "pull (N)", INDUCTANCE: "inductance (mH)"}


def plot(published: list[Row], fem: list[Row], network: list[Row]) -> None:
    figure = new_figure(8, 2.8)
    for place, (path, scale) in enumerate(SCALES.items(), start=1):
        axes = figure.add_subplot(1, 2, place)
        draw(axes, network, "gap", path, scale, "C0-", "generated network")
        draw(axes, fem, "gap", path, scale, "ks", "our FEM")
        draw(axes, published, "gap", path, scale, "C3o", "Modelica's FEA")
        axes.set(xlabel="gap (mm)", ylabel=TITLES[path], ylim=(0, None))
    figure.axes[0].legend()
    save(figure, "solenoid")


def validate() -> Fields:
    published = stored("published/solenoid")
    fem = where(stored("fem/solenoid"), i=CURRENT)
    fem = [row | {INDUCTANCE: row["coils.main.flux_linkage"] / CURRENT} for row in fem]
    network = sweep("solenoid", ["gap=0.25:0.125:5"], f"--set=i={CURRENT}", f"--only={INDUCTANCE}")
    plot(published, fem, network)
    header = ["gap (mm)"]
    rows = [[f"{row['gap']:g}"] for row in published]
    for path, scale in SCALES.items():
        header += [f"{TITLES[path]}: Modelica", "our FEM", "`solenoid`", "from Modelica"]
        for cells, row in zip(rows, published, strict=True):
            values = [scale * where(source, gap=row["gap"])[0][path] for source in (published, fem, network)]
            cells += [*(f"{value:.2f}" for value in values), difference(values[2], values[0])]
    return {"solenoid_values": table(header, rows), "solenoid_errors": error_table("solenoid", "solenoid")}
