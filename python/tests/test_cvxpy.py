"""Both ways of giving CVXPY's problems, against Clarabel's answers."""

import cvxpy as cp
import numpy as np
import pytest

import dcadmm
from dcadmm.cvxpy import DCADMM


def answer(problem):
    duals = [d.value for c in problem.constraints for d in c.dual_variables]
    return np.concatenate([np.ravel(one) for one in [v.value for v in problem.variables()] + duals])


def reference(problem):
    problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-11, tol_gap_rel=1e-11, tol_feas=1e-11)
    found = problem.value, answer(problem)
    for variable in problem.variables():
        variable.value = None
    for constraint in problem.constraints:
        constraint.dual_variables[0].save_value(None)
    return found


def mixture(seed):
    random = np.random.default_rng(seed)
    x = cp.Variable(4)
    m = cp.Variable((3, 3), symmetric=True)
    target = random.normal(size=(3, 3))
    cost = cp.sum_squares(x - random.normal(size=4)) + cp.sum_squares(m - target)
    constraints = [
        cp.norm(random.normal(size=(5, 4)) @ x - 0.1) <= 1,
        cp.log_sum_exp(x) <= 1.3,
        cp.PowCone3D(x[0] + 1, x[1] + 1, m[0, 0] + 0.5, 0.3),
        m + cp.diag(x[:3]) >> 0,
        cp.diag(x[2:] + 0.2) >> 0,
        cp.sum(x) + cp.trace(m) == 0.5,
    ]
    return cp.Problem(cp.Minimize(cost), constraints)


@pytest.mark.parametrize("seed", range(3))
def test_one_problem_with_every_cone(seed):
    problem = mixture(seed)
    value, expected = reference(problem)
    assert problem.solve(solver=DCADMM(agents=4, network="ring")) == pytest.approx(value, rel=1e-6)
    assert answer(problem) == pytest.approx(expected, abs=1e-3)
    result = problem.solver_stats.extra_stats
    assert (result["settings"]["agents"], result["settings"]["network"]) == (4, "ring")


def test_statuses_and_refusals():
    x = cp.Variable(2)
    unbounded = cp.Problem(cp.Maximize(x[0]), [x[1] <= x[0]])
    assert unbounded.solve(solver=DCADMM()) == np.inf
    with pytest.raises(dcadmm.InvalidInputError, match="rign"):
        unbounded.solve(solver=DCADMM(network="rign"))
    problem = mixture(0)
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=DCADMM(), max_iterations=2)
    assert problem.status == cp.USER_LIMIT


def plant(cost, limit, reserve):
    output = cp.Variable(6, nonneg=True)
    constraints = [output <= limit - reserve, cp.abs(cp.diff(output)) <= 25]
    price = cost * cp.sum(output) + 0.02 * cp.sum_squares(output) + cp.square(reserve - 20) + 7
    return output, cp.Problem(cp.Minimize(price), constraints)


def test_one_problem_for_each_owner():
    reserve = cp.Variable()
    coal_output, coal = plant(15, 120, reserve)
    gas_output, gas = plant(30, 150, reserve)
    load = cp.Parameter(6, value=[100, 130, 160, 190, 170, 140])
    couplings = {
        "demand": coal_output + gas_output == load,
        "smoke": 2 * cp.sum(coal_output) + cp.sum(gas_output) + reserve <= 1400,
    }
    constraints = coal.constraints + gas.constraints + list(couplings.values())
    pooled = cp.Problem(coal.objective + gas.objective, constraints)
    value, expected = reference(pooled)

    result = dcadmm.solve({"coal": coal, "gas": gas}, couplings=couplings, network="ring")

    assert result.objective == pytest.approx(value, rel=1e-7)
    assert (coal.status, coal.value + gas.value) == ("optimal", pytest.approx(value, rel=1e-7))
    assert answer(pooled) == pytest.approx(expected, abs=1e-3)
    assert couplings["smoke"].dual_value > 1
    assert result["sharedVariables"] == 1
    assert len(result.trace) == result.iterations
    assert 0 < result.trace[-1]["numbersSent"] <= result.numbers_sent


def test_owners_with_cones_a_shared_matrix_and_a_maximum():
    first = mixture(4)
    x, m = sorted(first.variables(), key=lambda variable: variable.ndim)
    first = cp.Problem(cp.Maximize(-first.objective.expr), first.constraints)
    y = cp.Variable(2)
    second = cp.Problem(cp.Maximize(cp.sum(cp.log(y)) - m[0, 1]), [cp.norm(y) <= 2])
    floor = cp.sum(y) <= 1 - x[0]
    pooled = cp.Problem(
        first.objective + second.objective, [*first.constraints, *second.constraints, floor]
    )
    value, expected = reference(pooled)
    links = [("a", "b"), ("b", "a")]
    result = dcadmm.solve({"a": first, "b": second}, {"floor": floor}, network=links)
    assert result.objective == pytest.approx(value, rel=1e-6)
    assert answer(pooled) == pytest.approx(expected, abs=1e-3)


def test_owners_that_conflict_or_couple_wrongly():
    x, y = cp.Variable(), cp.Variable()
    owners = {"a": cp.Problem(cp.Minimize(x), [x >= 1]), "b": cp.Problem(cp.Minimize(y), [y >= 1])}
    assert dcadmm.solve(owners, {"cap": x + y <= 1}).status == "infeasible"
    assert (owners["a"].status, x.value) == ("infeasible", None)
    with pytest.raises(dcadmm.InvalidInputError, match="no affine"):
        dcadmm.solve(owners, {"cap": cp.square(x) + y <= 9})
    with pytest.raises(dcadmm.InvalidInputError, match="in no agent's problem"):
        dcadmm.solve(owners, {"cap": x + cp.Variable() <= 9})


def test_a_problem_is_solved_again_with_new_parameters():
    points = np.random.default_rng(1).normal(size=(12, 3))
    x, weight = cp.Variable(3), cp.Parameter(nonneg=True)
    margins = cp.multiply(np.sign(points[:, 0]), points @ x)
    problem = cp.Problem(cp.Minimize(cp.sum(cp.pos(1 - margins)) + weight * cp.norm(x)))
    for weight.value in (1, 3):
        expected = problem.solve(solver=cp.CLARABEL)
        assert problem.solve(solver=DCADMM()) == pytest.approx(expected, rel=1e-6)
