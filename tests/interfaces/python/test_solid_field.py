"""The field of a solid at points, against the closed form for a cuboid magnet."""

import emnet
import numpy as np
import pytest
from cuboid import cuboid_model, flux_density, mu0_h
from support import MU0

# In the magnet, near it on all sides, and far beyond the usual boundary.
POINTS = np.array([[1, 0.5, -1], [-4, 2, 1.5], [2, -1, 5], [9, 1, 2], [-3, -8, -6], [150, 40, -90]])


def vectors(table: emnet.Table, name: str) -> np.ndarray:
    return np.stack([table[f"{name}_{axis}"] for axis in "xyz"], axis=-1)


def sizes(rows: np.ndarray) -> np.ndarray:
    return np.asarray(np.linalg.norm(rows, axis=-1))


def test_points_meet_the_accuracy_and_their_error_is_honest() -> None:
    table = emnet.from_dict(cuboid_model()).field(lift=2).at(*(POINTS + np.array([0, 0, 2])).T)
    b, h = flux_density(POINTS), mu0_h(POINTS) / MU0
    miss = sizes(vectors(table, "b") - b)
    assert (miss < 0.01 * sizes(b)).all()
    assert (miss < 2 * table["error"]).all()
    assert (sizes(vectors(table, "h") - h) < 0.01 * sizes(h)).all()
    assert table["b"] == pytest.approx(sizes(b), rel=0.01)
    assert list(table) == ["x", "y", "z", "b_x", "b_y", "b_z", "b", "h_x", "h_y", "h_z", "h", "error"]
    assert (table["z"] == POINTS[:, 2] + 2).all()


def test_the_direction_of_b_meets_the_accuracy_all_round_the_magnet() -> None:
    points = np.random.default_rng(2).normal(size=(30, 3))
    points *= 150 / sizes(points)[:, None]
    table = emnet.from_dict(cuboid_model()).field().at(*points.T)
    b = flux_density(points)
    assert (sizes(vectors(table, "b") - b) < 0.01 * sizes(b)).all()


def test_points_in_a_body_turn_and_tilt_with_it() -> None:
    model = emnet.from_dict(cuboid_model()).with_options(accuracy=0.02)
    table = model.field(angle=70, tilt=10, lift=5).at(*POINTS[1:3].T, body="block")
    b = flux_density(POINTS[1:3])
    assert (sizes(vectors(table, "b") - b) < 0.02 * sizes(b)).all()


def test_the_coordinates_must_suit_the_model() -> None:
    field = emnet.from_dict(cuboid_model()).field()
    with pytest.raises(TypeError, match="need x, y and z"):
        field.at([1, 2, 3], 0)
    with pytest.raises(TypeError, match="have no z"):
        emnet.load_shipped("solenoid").field().at([1, 2], 0, 0)
    for z, cause in [(np.inf, "point 0 is not finite"), (1e9, "too far from the solid")]:
        with pytest.raises(emnet.InputError, match=cause):
            field.at(0, 0, z)
