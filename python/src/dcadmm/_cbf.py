"""A program as a file in the Conic Benchmark Format, and its multipliers in the result."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dcadmm._conic import Block, Program, Vector
from dcadmm._result import Result

NAMES = {"zero": "L=", "nonnegative": "L+", "second-order-cone": "Q", "exponential-cone": "EXP"}


def lines(program: Program) -> Iterator[str]:
    matrices = [block for block in program.blocks if block.kind == "psd-cone"]
    others = [block for block in program.blocks if block.kind != "psd-cone"]
    powers = [block.exponents for block in others if block.exponents]
    yield from ("VER", "3", "OBJSENSE", "MIN")
    if powers:
        yield from ("POWCONES", f"{len(powers)} {sum(map(len, powers))}")
        yield from (repr(entry) for weights in powers for entry in (len(weights), *weights))
    yield from ("VAR", f"{len(program.c)} 1", f"F {len(program.c)}")
    yield from _section("PSDCON", [f"{math.isqrt(len(block.b))}" for block in matrices])
    if others:
        yield from ("CON", f"{sum(len(block.b) for block in others)} {len(others)}")
        numbers = iter(range(len(powers)))
        for block in others:
            yield f"{NAMES.get(block.kind) or f'@{next(numbers)}:POW'} {len(block.b)}"

    yield from _section("OBJACOORD", [f"{j} {v!r}" for j, v in enumerate(program.c.tolist()) if v])
    yield from _section(
        "OBJQCOORD", [f"{i} {j} {v!r}" for i, j, v in _entries(program.p) if j <= i]
    )
    a: list[str] = []
    b: list[str] = []
    first = 0
    for block in others:
        rows = (first + _rows_in_file(block)).tolist()
        a += (f"{rows[r]} {j} {v!r}" for r, j, v in _entries(block.a))
        b += (f"{rows[r]} {v!r}" for r, v in enumerate(block.b.tolist()) if v)
        first += len(rows)
    yield from _section("ACOORD", a)
    yield from _section("BCOORD", b)

    h: list[str] = []
    d: list[str] = []
    for k, block in enumerate(matrices):
        n = math.isqrt(len(block.b))
        lower = {i * n + j: f"{i} {j}" for i in range(n) for j in range(i + 1)}
        h += (f"{k} {j} {lower[r]} {v!r}" for r, j, v in _entries(block.a) if r in lower)
        d += (f"{k} {lower[r]} {v!r}" for r, v in enumerate(block.b.tolist()) if v and r in lower)
    yield from _section("HCOORD", h)
    yield from _section("DCOORD", d)


def multipliers(program: Program, result: Result) -> list[Vector]:
    """Finds each block's multipliers by the names that the solver gives its rows and cones."""
    rows = {name: value for own in result["multipliers"].values() for name, value in own.items()}
    cones = {k: v for own in result["setMultipliers"]["named"].values() for k, v in own.items()}
    if result.status == "infeasible":
        # The certificate has each row's weight, but only the length of a cone's normal.
        weights = {
            one["constraint"]: one["multiplier"] for one in result["certificate"]["conflicts"]
        }
        rows = {name: weights.get(name, 0) for name in rows}
        cones = {k: [math.nan if k in weights else 0] * len(v) for k, v in cones.items()}
    found = []
    matrices = others = 0
    for block in program.blocks:
        if block.kind == "psd-cone":
            values = cones[f"matrix constraint {matrices}"]
            matrices += 1
        else:
            name = f"cone {others}"
            entries = range(1, len(block.b) + 1)
            values = [rows[f"{name}[{k}]"] for k in entries] if block.is_linear else cones[name]
            others += 1
        found.append(np.array(values, dtype=float))
    return found


def _rows_in_file(block: Block) -> NDArray[np.intp]:
    """CBF has a second-order cone's bound first, and an exponential cone's entries reversed."""
    rows = np.arange(len(block.b))
    if block.kind == "second-order-cone":
        return np.roll(rows, -1)
    return rows[::-1] if block.kind == "exponential-cone" else rows


def _entries(matrix: Any) -> Iterator[tuple[int, int, float]]:
    coo = matrix.tocoo()
    return zip(coo.row.tolist(), coo.col.tolist(), coo.data.tolist(), strict=True)


def _section(keyword: str, entries: list[str]) -> list[str]:
    return [keyword, str(len(entries)), *entries] if entries else []
