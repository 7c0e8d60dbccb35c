"""The field of a magnetized cylinder, which is uniform inside it and a line dipole's outside."""

import emnet
import numpy as np
import pandas
import pytest
from support import MU0, gap_model

BR, RADIUS = 1.2, 5


def cylinder():
    return emnet.from_dict(
        {
            "emnet": 1,
            "units": {"length": "mm"},
            "parameters": {"angle": 0, "shift": 0},
            "materials": {"magnet": {"br": BR, "mu_r": 1}},
            "bodies": {"rod": {"rotate": "angle", "translate": ["shift", 0]}},
            "geometry": {
                "kind": "planar",
                "depth": 10,
                "regions": [
                    {"name": "rod", "circle": {"r": RADIUS}, "material": "magnet", "magnetization": 0, "body": "rod"}
                ],
            },
        }
    )


def exact(x, y, degrees=0):
    """B as a complex number."""
    z, along = x + 1j * y, np.exp(1j * np.radians(degrees))
    with np.errstate(all="ignore"):
        return BR / 2 * np.where(abs(z) < RADIUS, along, np.conj(along * RADIUS**2 / z**2))


def test_points_near_and_far_meet_the_accuracy_and_their_error_is_honest():
    x, y = np.array([[0.5], [3], [7], [20], [900]]), np.array([-2, 1, 11])
    table = cylinder().field(angle=40).at(x, y)
    assert table.shape == (5, 3)
    frame = pandas.DataFrame(table)
    b = exact(table["x"], table["y"], 40)
    miss = abs(frame["b_x"] + 1j * frame["b_y"] - b)
    assert (miss < 0.01 * abs(b)).all()
    assert (miss < 2 * frame["error"]).all()
    assert (frame["error"] <= 0.01 * frame["b"]).all()
    inside = np.hypot(table["x"], table["y"]) < RADIUS
    assert table["h_x"] + 1j * table["h_y"] == pytest.approx(np.where(inside, -b, b) / MU0, rel=0.01)
    assert [table.units[name] for name in ("x", "b", "h", "error")] == ["mm", "T", "A/m", "T"]


def test_a_point_in_a_body_sees_the_same_field_wherever_the_body_is():
    model = cylinder()
    x, y = np.array([2, 8.0]), np.array([1, 3.0])
    for angle, shift in [(0, 0), (70, 0), (200, 30)]:
        table = model.field(angle=angle, shift=shift).at(x, y, body="rod")
        assert table["b_x"] + 1j * table["b_y"] == pytest.approx(exact(x, y), rel=0.01)


def test_the_mesh_covers_the_magnet_and_holds_its_field():
    mesh = cylinder().field(angle=90).mesh
    assert mesh.region_names == ["", "rod"]
    z = mesh.nodes["x"] + 1j * mesh.nodes["y"]
    a, b, c = z[mesh.triangles].T
    areas = (np.conj(b - a) * (c - a)).imag.reshape(-1, 4).sum(axis=1) / 2
    assert (areas > 0).all()
    assert areas[mesh.regions == 1].sum() == pytest.approx(np.pi * RADIUS**2, rel=0.01)
    inside = np.unique(mesh.cells[mesh.regions == 1])
    assert mesh.nodes["b_y"][inside] == pytest.approx(BR / 2, rel=0.02)
    assert mesh.nodes["h_y"][inside] == pytest.approx(-BR / 2 / MU0, rel=0.02)
    assert np.ptp(mesh.nodes["flux"][inside]) == pytest.approx(BR / 2 * 2 * RADIUS * 10 * 1e-6, rel=0.01)


def test_a_rotor_s_points_agree_with_fixed_ones_through_symmetry_and_sliding():
    model = emnet.load_shipped("spm")
    z = 20 * np.exp(1j * np.radians([10, 100, 250]))
    model.field(theta=0, i=10).at(z.real, z.imag, body="rotor")
    turn = np.exp(1j * np.radians(17))
    moving = model.field(theta=17, i=10).at(z.real, z.imag, body="rotor")
    fixed = model.field(theta=17, i=10).at((turn * z).real, (turn * z).imag)
    assert turn * (moving["b_x"] + 1j * moving["b_y"]) == pytest.approx(fixed["b_x"] + 1j * fixed["b_y"], rel=0.02)


def test_a_probe_is_an_option():
    results = cylinder().with_options(probes={"sensor": (0, "1cm")}).solve()
    assert results["probes.sensor.b_x"] == pytest.approx(exact(0, np.array(10)).real, rel=0.01)


def test_points_without_a_field_are_refused():
    field = emnet.load_shipped("solenoid").field()
    for arguments, cause in [
        (([1, -1], 0), "'point 1' reaches a negative radius"),
        ((np.nan, 0), "not finite"),
        (([], []), "1 to 100,000"),
    ]:
        with pytest.raises(emnet.InputError, match=cause):
            field.at(*arguments)
    with pytest.raises(emnet.InputError, match="unknown body"):
        field.at(1, 1, body="rotor")
    with pytest.raises(emnet.InputError, match="lumped"):
        emnet.from_dict(gap_model()).field()
