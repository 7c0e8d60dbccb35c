"""The bearingless motor: the paper's figures 11-16 from three networks, beside FEM."""

from typing import NamedTuple

from markdown import Fields, difference, error_table, table
from plots import draw, new_figure, save
from runs import Row, settings, solve, stored, sweep, where

POINT: Row = {"ex": 0, "ey": 0, "ia": 2, "ib": 0, "ic": 0, "ix": 2, "iy": 0}
STYLES = {"bsrm-paper": "C0-", "bsrm-lumped": "C1-", "bsrm": "C2o", "FEM": "ks"}
A, X, FORCE, TORQUE = "coils.A.flux_linkage", "coils.X.flux_linkage", "bodies.rotor.force_x", "bodies.rotor.torque"


class Panel(NamedTuple):
    title: str
    unit: str
    path: str
    scale: float


# The inductance is the paper's eq. 30, flux linkage over current, which the FEM table can give too.
PANELS = [
    Panel("11. Suspension flux linkage", "mWb", X, 1e3),
    Panel("13. Suspension inductance", "mH", X, 1e3 / POINT["ix"]),
    Panel("15. Suspension force along x", "N", FORCE, 1),
    Panel("12. Phase A flux linkage", "mWb", A, 1e3),
    Panel("14. Phase A inductance", "mH", A, 1e3 / POINT["ia"]),
    Panel("16. Torque", "N m", TORQUE, 1),
]


def plot(curves: dict[str, list[Row]]) -> None:
    figure = new_figure(10, 5.4)
    for place, panel in enumerate(PANELS, start=1):
        axes = figure.add_subplot(2, 3, place)
        for name, rows in curves.items():
            draw(axes, rows, "theta", panel.path, panel.scale, STYLES[name], name)
        axes.update_datalim([(0, 0)])
        axes.margins(y=0.08)
        axes.set(title=panel.title, xlabel="rotor angle (degrees)", ylabel=panel.unit, xticks=[0, 3.75, 7.5, 11.25])
    figure.axes[0].legend(loc="lower left")
    save(figure, "bsrm")


class Value(NamedTuple):
    title: str
    theta: float
    path: str
    scale: float

    def among(self, rows: list[Row]) -> float:
        return self.scale * where(rows, theta=self.theta)[0][self.path]


VALUES = [
    Value("phase A's flux linkage, aligned (mWb)", 0, A, 1e3),
    Value("the same, unaligned", 11.25, A, 1e3),
    Value("coil X's flux linkage, aligned (mWb)", 0, X, 1e3),
    Value("suspension force, aligned (N)", 0, FORCE, 1),
    Value("torque at 4.5 degrees (N m)", 4.5, TORQUE, 1),
]


def value_table(curves: dict[str, list[Row]]) -> str:
    rows = [[value.title, *(f"{value.among(rows):#.4g}" for rows in curves.values())] for value in VALUES]
    return table(["at 2 A in A and X", *(name if name == "FEM" else f"`{name}`" for name in curves)], rows)


def solid_table(curves: dict[str, list[Row]]) -> str:
    solved = []
    for theta in dict.fromkeys(value.theta for value in VALUES):
        wanted = [f"--only={value.path}" for value in VALUES if value.theta == theta]
        solved.append({"theta": theta} | solve("bsrm-solid", *wanted, theta=theta, **POINT))
    fem = stored("solids/bsrm-solid")
    rows = []
    for value in VALUES:
        paper, flat, solid = (value.among(source) for source in (curves["bsrm-paper"], curves["bsrm"], solved))
        reference = f"{value.among(fem):#.4g}" if value.path in fem[0] else ""
        rows.append([value.title, *(f"{v:#.4g}" for v in (paper, flat, solid)), reference, difference(solid, flat)])
    sources = ["formula: `bsrm-paper`", "2D: `bsrm`", "3D: `bsrm-solid`", "3D FEM", "3D from 2D"]
    return table(["at 2 A in A and X", *sources], rows)


def validate() -> Fields:
    fem = where(stored("fem/bsrm"), **POINT)
    fine, coarse = "0:0.125:11.25", ",".join(str(row["theta"]) for row in fem)
    curves = {
        model: sweep(model, [f"theta={angles}"], f"--only={A}", f"--only={X}", *settings(POINT))
        for model, angles in {"bsrm-paper": fine, "bsrm-lumped": fine, "bsrm": coarse}.items()
    }
    plot(curves | {"FEM": fem})
    return {
        "bsrm_values": value_table({"FEM": fem} | curves),
        "bsrm_solid": solid_table(curves),
        "bsrm_errors": error_table("bsrm", *curves),
    }
