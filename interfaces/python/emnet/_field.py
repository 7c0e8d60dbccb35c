"""The field of a drawn model."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from emnet import _core
from emnet._outcome import Progress, settle, table_of
from emnet._results import Table


@dataclass(frozen=True, eq=False)
class Mesh:
    """The whole machine and the air around it, on curved triangles.

    B is good to about 2% of the largest mean B of a region, except at corners of iron.

    Attributes:
        nodes: the columns x, y, b_x, b_y, b, h_x, h_y, h, and flux, whose contours are the flux lines. Two regions
            share no node, since the field jumps between them.
        cells: six nodes for each cell: the corners, anticlockwise, and then the middles of the sides.
        regions: for each cell, the number of its region in the drawing from 1, or 0 for the air around the regions.
        region_names: by those numbers; "" where a region has no name.
    """

    nodes: Table
    cells: NDArray[np.intp]
    regions: NDArray[np.intc]
    region_names: list[str]

    @property
    def triangles(self) -> NDArray[np.intp]:
        """Four straight triangles for each cell in turn, as Matplotlib's tripcolor and tricontour take them."""
        return self.cells[:, [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]].reshape(-1, 3)


class Field:
    """A drawing's field for given parameters. Coordinates are in the model's unit of length, B in T and H in A/m."""

    def __init__(
        self,
        solver: Callable[[], AbstractContextManager[_core.Solver]],
        parameters: dict[str, Any],
        progress: Progress | None,
        is_solid: bool = False,
    ) -> None:
        self._is_solid = is_solid
        self._solver = solver
        self._parameters = parameters
        self._progress = progress
        self._mesh: Mesh | None = None

    @property
    def mesh(self) -> Mesh:
        """It is solved when it is first asked for. A solid has none; `Model.export` writes its cells as VTK."""
        if self._mesh is None:
            with self._solver() as solver:
                outcome, nodes, cells, regions, names = solver.field(self._parameters, self._progress)
            settle(outcome)
            self._mesh = Mesh(
                table_of(nodes), np.frombuffer(cells, np.intp).reshape(-1, 6), np.frombuffer(regions, np.intc), names
            )
        return self._mesh

    def at(self, x: ArrayLike, y: ArrayLike, z: ArrayLike | None = None, *, body: str | None = None) -> Table:
        """B and H at up to 100,000 points. The mesh is refined for them, as it is for probes.

        Args:
            x, y, z: numbers or arrays, which are broadcast against each other. Only a solid has z.
            body: the points move with this body. The points and the vectors are in its own frame, as it is drawn.

        Returns:
            The flat columns x, y, b_x, b_y, b, h_x, h_y, h, and error: the estimate for B, in T. The table's `shape` is
            that of the points. A solid also has the columns z, b_z and h_z.
        """
        if (z is not None) != self._is_solid:
            raise TypeError("a solid's points need x, y and z" if self._is_solid else "a 2D drawing's points have no z")
        coordinates = [np.asarray(values) for values in ((x, y) if z is None else (x, y, z))]
        points = np.stack(np.broadcast_arrays(*coordinates), axis=-1)
        if points.dtype.kind not in "iuf":
            raise TypeError(f"{'x and y' if z is None else 'x, y and z'} must be real numbers, or arrays of them")
        with self._solver() as solver:
            outcome, columns = solver.field_at(
                self._parameters, points.astype(np.float64).tobytes(), body or "", self._progress
            )
        settle(outcome)
        return table_of(columns, points.shape[:-1])
