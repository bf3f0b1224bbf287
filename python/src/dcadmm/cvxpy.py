"""A solver for CVXPY: `problem.solve(solver=DCADMM(agents=4, network="ring"))`."""

from __future__ import annotations

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

try:
    import cvxpy.settings as settings
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError("This needs CVXPY. Install dcadmm[cvxpy].") from missing

import numpy as np
from cvxpy.constraints import SOC, ExpCone, NonNeg, PowCone3D, PowConeND, SvecPSD, Zero
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.utilities.psd_utils import TriangleKind

from dcadmm import _cbf
from dcadmm._conic import Program, Vector
from dcadmm._result import Result
from dcadmm._session import File, common_session

__all__ = ["DCADMM"]

STATUSES = {
    "solved": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "max_iterations": settings.USER_LIMIT,
    "time_limit": settings.USER_LIMIT,
}


@dataclass(frozen=True)
class _Answer:
    """One program's part of a result."""

    result: Result
    program: Program
    x: Vector
    duals: Vector | None


class DCADMM(ConicSolver):
    """Splits a problem's rows and cones among agents, as the command splits an LP's.

    Options are the command's, such as `tol` and `consensus`, and may be given to `solve` too.
    `problem.solver_stats.extra_stats` is the `dcadmm.Result`.
    """

    SUPPORTED_CONSTRAINTS: ClassVar = [Zero, NonNeg, SOC, SvecPSD, ExpCone, PowCone3D, PowConeND]
    EXP_CONE_ORDER: ClassVar = [0, 1, 2]
    PSD_TRIANGLE_KIND = TriangleKind.UPPER
    PSD_SQRT2_SCALING = True
    # With it, CVXPY 1.9.2 derives bounds for its own variables, and fails to solve an SVM twice.
    BOUNDED_VARIABLES = False

    def __init__(
        self, agents: int | None = None, network: File | None = None, **options: Any
    ) -> None:
        super().__init__()
        self._options = {"agents": agents, "network": network, **options}

    def name(self) -> str:
        return "DCADMM"

    def import_solver(self) -> None:
        """There is nothing to import: Java is started by the first solve."""

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: Any) -> str:
        return ""

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: Any = None,
    ) -> _Answer:
        options = {**self._options, **solver_opts}
        options.pop("use_quad_obj", None)
        trace = options.pop("trace", True)
        program = Program.of(data)
        with tempfile.TemporaryDirectory(prefix="dcadmm-") as folder, common_session() as session:
            file = Path(folder) / "problem.cbf"
            with file.open("w") as out:
                out.writelines(line + "\n" for line in _cbf.lines(program))
            session.open(file, **options)
            result = session.solve(trace=trace)
        if verbose:
            print(f"{result.status} in {result.rounds} rounds: {result.message}", file=sys.stderr)
        duals = program.duals(_cbf.multipliers(program, result))
        return _Answer(result, program, np.array(result.x), duals)

    def invert(self, solution: _Answer, inverse_data: Any) -> Any:
        result, program, x = solution.result, solution.program, solution.x
        status = STATUSES.get(result.status)
        if status is None:
            raise SolverError(f"dcadmm ended with {result.status}. {result.message}")
        stats = {
            settings.SOLVE_TIME: result["seconds"],
            settings.NUM_ITERS: result.iterations,
            settings.EXTRA_STATS: result,
        }
        values = solution.duals
        if status == settings.UNBOUNDED or values is None:
            return failure_solution(status, stats)
        equalities = inverse_data[self.DIMS].zero
        duals = utilities.get_dual_values(
            values[:equalities], utilities.extract_dual_value, inverse_data[self.EQ_CONSTR]
        ) | utilities.get_dual_values(
            values[equalities:], utilities.extract_dual_value, inverse_data[self.NEQ_CONSTR]
        )
        if status == settings.INFEASIBLE:
            return failure_solution(status, stats, duals)
        cost = x @ (program.p @ x) / 2 + program.c @ x + inverse_data[settings.OFFSET]
        return Solution(status, cost, {inverse_data[self.VAR_ID]: x}, duals, stats)
