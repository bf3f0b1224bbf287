"""CVXPY's own tests for solvers, run from the installed CVXPY."""

import pytest
from cvxpy.tests import solver_test_helpers

from dcadmm.cvxpy import DCADMM

# One imports the solver SDPA, and the others are for solvers that take bounds apart from rows.
FOR_OTHER_SOLVERS = (
    "test_lp_7",
    "test_lp_bound_attr",
    "test_qp_bound_attr",
    "test_socp_bounds_attr",
)
CONTINUOUS = [
    pytest.param(getattr(group, name), id=name)
    for title, group in vars(solver_test_helpers).items()
    if title.startswith("StandardTest")
    for name in vars(group)
    if name.startswith("test_")
    and not name.startswith("test_mi_")
    and name not in FOR_OTHER_SOLVERS
]


@pytest.mark.parametrize("check", CONTINUOUS)
def test_standard(check):
    check(DCADMM(agents=3, network="ring"))
