"""CVXPY's canonical form, sorted into the rows and cones that the solver takes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Block:
    """The constraint that Ax + b lies in a cone, with its entries in the solver's order.

    `kind` is "zero", "nonnegative", or the name of one of the solver's sets. `places` gives
    CVXPY's row for each entry, of which that is a multiple by `factors`.
    """

    kind: str
    a: Any
    b: Vector
    places: NDArray[np.intp]
    exponents: tuple[float, ...] = ()
    factors: Vector | float = 1.0

    @property
    def is_linear(self) -> bool:
        return self.kind in ("zero", "nonnegative")


@dataclass(frozen=True)
class Program:
    """Minimise x'Px/2 + c'x subject to some blocks."""

    p: Any
    c: Vector
    blocks: list[Block]
    rows: int

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> Program:
        c = np.asarray(data["c"], dtype=float)
        p = sp.csr_array(data["P"]) if "P" in data else sp.csr_array((len(c), len(c)))
        blocks = _blocks(-sp.csr_array(data["A"]), data["b"], data["dims"])
        return cls((p + p.T) / 2, c, [block for block in blocks if len(block.b)], len(data["b"]))

    def duals(self, multipliers: list[Vector]) -> Vector:
        """Returns CVXPY's duals, given each block's multipliers with the solver's sign."""
        duals = np.zeros(self.rows)
        for block, values in zip(self.blocks, multipliers, strict=True):
            np.subtract.at(duals, block.places, block.factors * values)
        return duals


def _blocks(a: Any, b: Vector, dims: Any) -> Iterator[Block]:
    start = 0

    def take(size: int) -> NDArray[np.intp]:
        nonlocal start
        start += size
        return np.arange(start - size, start)

    def block(kind: str, places: NDArray[np.intp], *exponents: float) -> Block:
        return Block(kind, a[places], b[places], places, exponents)

    yield block("zero", take(dims.zero))
    inequalities = take(dims.nonneg)
    yield block("nonnegative", inequalities[b[inequalities] != np.inf])
    for size in dims.soc:
        yield block("second-order-cone" if size > 1 else "nonnegative", np.roll(take(size), -1))
    for order in dims.psd:
        yield from _matrix_blocks(a, b, take(order * (order + 1) // 2), order)
    for _ in range(dims.exp):
        yield block("exponential-cone", take(3))
    for alpha in dims.p3d:
        yield block("power-cone", take(3), float(alpha), 1 - float(alpha))
    for weights in dims.pnd:
        yield block("power-cone", take(len(weights) + 1), *map(float, weights))


def _matrix_blocks(a: Any, b: Vector, triangle: NDArray[np.intp], order: int) -> Iterator[Block]:
    """CVXPY gives a matrix's triangle, with √2 on its entries off the diagonal.

    Each diagonal block of the matrix is a cone, as the solver would make it.
    """
    places = np.zeros((order, order), dtype=np.intp)
    places[np.tril_indices(order)] = triangle
    places = np.maximum(places, places.T)
    weights = np.where(np.eye(order), 1, np.sqrt(0.5))
    used = abs(a[triangle]).sum(axis=1) + abs(b[triangle]) > 0
    count, labels = connected_components(sp.csr_array(used[places - triangle[0]]), directed=False)
    for label in range(count):
        square = np.ix_(labels == label, labels == label)
        rows, factors = places[square].ravel(), weights[square].ravel()
        kind = "psd-cone" if len(rows) > 1 else "nonnegative"
        yield Block(kind, sp.diags_array(factors) @ a[rows], factors * b[rows], rows, (), factors)
