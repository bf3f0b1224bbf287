"""One CVXPY problem for each agent, as a problem file of version 3."""

from __future__ import annotations

import dataclasses
import os
from collections import Counter
from collections.abc import Mapping
from typing import Any

from dcadmm.cvxpy import DCADMM, _Answer  # isort: skip  # It explains a missing CVXPY.

import cvxpy as cp
import numpy as np
import scipy.sparse as sp
from cvxpy.constraints import Equality, Inequality

from dcadmm._conic import Block, Program, Vector
from dcadmm._errors import InvalidInputError
from dcadmm._result import Result
from dcadmm._session import Network, common_session


def solve_among_owners(
    problems: Mapping[str, Any],
    couplings: Mapping[str, Any],
    network: Network | None,
    options: dict[str, Any],
) -> Result:
    if not problems or not all(isinstance(one, cp.Problem) for one in problems.values()):
        raise InvalidInputError("Give a dictionary of agents' names and their CVXPY problems.")
    holders = Counter(v.id for problem in problems.values() for v in problem.variables())
    first_holder = {v.id: name for name in list(problems)[::-1] for v in problems[name].variables()}
    for name, coupling in couplings.items():
        _require_coupling(name, coupling, first_holder)

    owners = []
    for name, problem in problems.items():
        shared = {f"shared{v.id}": v for v in problem.variables() if holders[v.id] > 1}
        own = {number for number, holder in first_holder.items() if holder == name}
        parts = {
            key: _keeping(one.expr, own) - _keeping(one.expr, set())
            for key, one in couplings.items()
            if any(v.id in own for v in one.variables())
        }
        owners.append(_Owner(name, problem, shared, parts))

    document: dict[str, Any] = {
        "version": 3,
        "variables": {key: v.size for owner in owners for key, v in owner.shared.items()},
        "couplings": [_coupling(name, one) for name, one in couplings.items()],
        "agents": [owner.agent for owner in owners],
    }
    if isinstance(network, str | os.PathLike):
        options = {**options, "network": network}
    elif network is not None:
        document["network"] = {"links": list(network)}
    trace = options.pop("trace", True)
    with common_session() as session:
        session.open({key: value for key, value in document.items() if value}, **options)
        result = session.solve(trace=trace)

    for owner in owners:
        owner.unpack(result)
    for name, coupling in couplings.items():
        prices = np.array(result["couplingMultipliers"].get(name, []), dtype=float)
        known = result.status == "solved"
        coupling.dual_variables[0].save_value(
            prices.reshape(coupling.shape, order="F")[()] if known else None
        )
    if all(isinstance(one.objective, cp.Maximize) for one in problems.values()):
        rows = [{**row, "objective": -(row["objective"] or 0)} for row in result.trace]
        return dataclasses.replace(result, objective=-result.objective, trace=rows)
    return result


class _Owner:
    """An agent. Its vector v holds CVXPY's variables, and a copy of all that others need of them.

    CVXPY may replace a variable, as it does a symmetric one, but leaves such a copy in place.
    """

    def __init__(
        self, name: str, problem: Any, shared: dict[str, Any], parts: dict[str, Any]
    ) -> None:
        self.problem = problem
        self.shared = shared
        # A leading zero keeps v longer than 1, so that no matrix on it is taken for a vector.
        outward = cp.hstack(
            [np.zeros(1), *(cp.vec(one, order="F") for one in (*shared.values(), *parts.values()))]
        )
        if not outward.is_real():
            raise InvalidInputError(f"Agent '{name}' shares complex values. Share their parts.")
        copy = cp.Variable(outward.size)
        posed = cp.Problem(problem.objective, [*problem.constraints, copy == outward])
        data, self._chain, self._inverse = posed.get_problem_data(DCADMM(), ignore_dpp=True)
        self._program = program = Program.of(data)
        first = data[cp.settings.PARAM_PROB].var_id_to_col[copy.id] + 1

        def entries(size: int) -> str:
            nonlocal first
            first += size
            return f"v[{first - size + 1}..{first}]"

        numbers = {"c": program.c, "offset": float(self._inverse[-1][cp.settings.OFFSET])}
        numbers |= {"P": program.p} if program.p.nnz else {}
        constraints = {key: f"{entries(v.size)} == {key}" for key, v in shared.items()}
        cones = [block for block in program.blocks if not block.is_linear]
        if cones:
            numbers["A"] = sp.vstack([block.a for block in cones])
            numbers["b"] = np.concatenate([block.b for block in cones])
        row = 0
        for k, block in enumerate(program.blocks):
            if block.is_linear:
                numbers |= {f"A{k}": block.a, f"b{k}": block.b}
                relation = "==" if block.kind == "zero" else ">="
                constraints[f"block {k}"] = f"A{k} @ v + b{k} {relation} 0"
            else:
                row += len(block.b)
                image = f"(A @ v + b)[{row - len(block.b) + 1}..{row}]"
                constraints[f"block {k}"] = f"{image} in {_set(name, block)}"
        self.agent = {
            "name": name,
            "data": numbers,
            "private": {"v": len(program.c)},
            "minimise": ("0.5 * quad_form(v, P) + " if program.p.nnz else "") + "c @ v + offset",
            "subject_to": constraints,
        }
        if parts:
            self.agent["contributes"] = {key: entries(one.size) for key, one in parts.items()}

    def unpack(self, result: Result) -> None:
        name = self.agent["name"]
        x = np.array(result.values["agents"][name]["v"], dtype=float)
        found: dict[str, list[float]] = {}
        for row, value in result["multipliers"][name].items():
            found.setdefault(row.partition("[")[0], []).append(value)
        found |= result["setMultipliers"]["named"].get(name, {})
        blocks: list[Vector] = [
            np.array(found[f"block {k}"], dtype=float) for k in range(len(self._program.blocks))
        ]
        duals = None if result.status == "infeasible" else self._program.duals(blocks)
        answer = _Answer(result, self._program, x, duals)
        solution = self._chain.invert(answer, self._inverse)
        self.problem.unpack(solution)


def _set(agent: str, block: Block) -> str:
    if len(block.exponents) > 2:
        raise InvalidInputError(
            f"Agent '{agent}' has a power cone with more than two exponents. Use PowCone3D."
        )
    alpha = f"alpha={block.exponents[0]!r}" if block.exponents else ""
    return f"{block.kind.replace('-', '_')}({alpha})"


def _require_coupling(name: str, coupling: Any, holders: Mapping[int, str]) -> None:
    if not isinstance(coupling, Equality | Inequality) or not coupling.expr.is_affine():
        raise InvalidInputError(
            f"The coupling '{name}' is no affine ==, <= or >=. Let each agent bound its own"
            " convex part by a variable, and couple those."
        )
    for variable in coupling.variables():
        if variable.id not in holders:
            raise InvalidInputError(
                f"The coupling '{name}' has the variable {variable.name()}, which is in no"
                " agent's problem. Give it to an agent."
            )


def _keeping(expression: Any, kept: set[int]) -> Any:
    """Returns the expression with all other variables at zero."""
    zeros = {
        id(v): cp.Constant(np.zeros(v.shape)) for v in expression.variables() if v.id not in kept
    }
    return expression.tree_copy(zeros)


def _coupling(name: str, coupling: Any) -> dict[str, Any]:
    constant = _keeping(coupling.expr, set()).value
    if constant is None:
        raise InvalidInputError(f"A parameter of the coupling '{name}' has no value. Give it one.")
    end = -np.ravel(constant.toarray() if sp.issparse(constant) else constant, order="F")
    return {"name": name, "equals" if isinstance(coupling, Equality) else "upper": end}
