"""Convex optimisation across a directed network of agents. The solver itself runs in Java."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dcadmm._errors import DcadmmError, InvalidInputError, JavaError
from dcadmm._result import Result
from dcadmm._session import Network, Session

__all__ = ["DcadmmError", "InvalidInputError", "JavaError", "Result", "Session", "solve"]


def solve(
    problems: Mapping[str, Any],
    couplings: Mapping[str, Any] | None = None,
    network: Network | None = None,
    **options: Any,
) -> Result:
    """Solves one CVXPY problem for each agent, and puts values and duals into CVXPY's objects.

    A variable that several problems hold is shared, and the rest are private. `couplings` are
    affine constraints across the agents, by name. `options` are the solver's, such as `tol`.
    """
    from dcadmm._owners import solve_among_owners  # CVXPY is an optional extra.

    return solve_among_owners(problems, couplings or {}, network, options)
