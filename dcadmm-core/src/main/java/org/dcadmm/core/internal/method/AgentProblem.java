package org.dcadmm.core.internal.method;

import java.util.List;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.local.ProxOfSum;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.method.LocalProblem;

/** The operations that methods use, on the model that the solver uses. */
final class AgentProblem implements LocalProblem {
  /** How closely a prox of several parts is found, relative to the size of the point. */
  private static final double ACCURACY = 1e-12;

  /** So stiff a prox barely moves its point, yet leaves eight digits of the subgradient. */
  private static final double STIFFNESS = 1e8;

  private final LocalModel model;
  private final List<Block> nonsmooth;
  private final ProxOfSum prox;
  private final ProxOfSum projection;
  private final ProximalSolve solve;

  AgentProblem(Subproblem problem, Runnable checkHalt) {
    model = new LocalModel(problem, false);
    nonsmooth = model.blocks.subList(1, model.blocks.size());
    prox = new ProxOfSum(nonsmooth);
    List<Block> sets =
        new LocalModel(
                problem.with(problem.shape(), List.of(), problem.constraints(), List.of()), false)
            .blocks;
    projection = new ProxOfSum(sets.subList(1, sets.size()));
    solve = new ProximalSolve(model, checkHalt);
  }

  @Override
  public int dimension() {
    return model.dimension;
  }

  @Override
  public void gradient(double[] x, double[] gradient) {
    model.smooth.evaluateFinite(x, gradient);
  }

  @Override
  public void subgradient(double[] x, double[] subgradient) {
    gradient(x, subgradient);
    for (Block block : nonsmooth) {
      if (block instanceof IntervalBlock l1) {
        for (int r = 0; r < l1.size(); r++) {
          l1.map.addRow(r, l1.slope(r) * Math.signum(l1.map.rowTimes(r, x)), subgradient);
        }
      } else if (!block.constrains()) {
        double[] at = new double[block.size()];
        block.map.times(x, at);
        block.settle(at, Vectors.filled(at.length, STIFFNESS / (1 + Vectors.maxAbs(at))));
        block.map.addTransposeTimes(block.multiplier, subgradient);
      }
    }
  }

  @Override
  public void prox(double[] v, double step) {
    prox.apply(v, step, ACCURACY * Vectors.norm(v));
  }

  @Override
  public void project(double[] v) {
    projection.apply(v, 1, ACCURACY * Vectors.norm(v));
  }

  @Override
  public Rows rows() {
    return Rows.between(model.rows.map, model.rows.lower, model.rows.upper);
  }

  @Override
  public void minimiseNear(double[] centre, double weight, double[] x) {
    solve.minimise(centre, weight, x);
  }
}
