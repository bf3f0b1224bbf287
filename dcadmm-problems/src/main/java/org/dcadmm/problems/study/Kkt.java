package org.dcadmm.problems.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;

/**
 * How far a point and its rows' multipliers μ are from the KKT conditions.
 *
 * <p>They hold exactly when x = prox(x − t(∇s + Aᵀμ)), for the prox of all kinks and sets with step
 * t, and each row has aᵀx = clip(aᵀx + t‖a‖²μ). Here t makes a typical force move x by its own
 * length, so the residual does not depend on units.
 */
final class Kkt {
  private static final int MOST_SWEEPS = 20_000;
  private static final double SETTLED = 1e-12;

  private final double[] x;
  private final double[] force;
  private final List<Piece> pieces = new ArrayList<>();
  private double forceSize;

  /** One kink or set in Dykstra's method, which remembers its last push. */
  private interface Piece {
    /** Undoes the last push on z, applies the prox, and returns the squared length of the move. */
    double settle(double[] z, double step);
  }

  private Kkt(double[] x) {
    this.x = x;
    force = new double[x.length];
  }

  /** Takes one multiplier for each row: agent by agent, and then those of the couplings. */
  static double residual(Problem problem, double[] x, double[] multipliers) {
    Kkt kkt = new Kkt(x);
    List<Rows> rows = problem.rows();
    for (int i = 0; i < problem.agents().size(); i++) {
      Agent agent = problem.agents().get(i);
      kkt.add(agent.objectives(), agent.sets(), problem.variablesOf(i));
    }
    kkt.add(
        problem.sharedObjectives(),
        problem.sharedSets(),
        IntStream.range(0, problem.sharedDimension()).toArray());
    int next = 0;
    for (Rows group : rows) {
      for (int r = 0; r < group.size(); r++) {
        group.matrix().addRow(r, multipliers[next++], kkt.force);
      }
    }
    // An answer of zero has no length of its own, and rounding leaves it not quite zero.
    double length = Lengths.of(x) > 1e-9 ? Lengths.of(x) : 1;
    double step = length / (kkt.forceSize > 0 ? kkt.forceSize : 1);
    return Math.max(kkt.stationarity(step, length), kkt.rowError(rows, multipliers, step)) / length;
  }

  /** Adds terms and sets over some of the variables. */
  private void add(List<Objective> terms, List<ConstraintSet> sets, int[] variables) {
    Kkt part = new Kkt(Arrays.stream(variables).mapToDouble(j -> x[j]).toArray());
    terms.forEach(part::add);
    sets.forEach(set -> part.addPiece((v, step, z) -> set.project(v, z)));
    IntStream.range(0, variables.length).forEach(k -> force[variables[k]] += part.force[k]);
    forceSize += part.forceSize;
    double[] own = new double[variables.length];
    pieces.add(
        (z, step) -> {
          Arrays.setAll(own, k -> z[variables[k]]);
          double squares = part.sweep(own, step);
          IntStream.range(0, own.length).forEach(k -> z[variables[k]] = own[k]);
          return squares;
        });
  }

  private double sweep(double[] z, double step) {
    double squares = 0;
    for (Piece piece : pieces) {
      squares += piece.settle(z, step);
    }
    return squares;
  }

  private void add(Objective term) {
    if (term.gradient().isPresent() || term.quadratic().isPresent()) {
      double[] gradient = gradient(term, x);
      Arrays.setAll(force, j -> force[j] + gradient[j]);
      // A term's gradient can vanish at the optimum, so its size at the origin counts too.
      forceSize += Lengths.of(gradient) + Lengths.of(gradient(term, new double[x.length]));
    } else if (term.l1Weights().isPresent()) {
      double[] weights = term.l1Weights().get();
      forceSize += Lengths.of(weights);
      addPiece(
          (v, step, z) ->
              Arrays.setAll(
                  z, j -> Math.copySign(Math.max(0, Math.abs(v[j]) - step * weights[j]), v[j])));
    } else if (term.rowSum().isPresent()) {
      Objective.RowSum loss = term.rowSum().get();
      IntStream.range(0, loss.matrix().rows()).forEach(row -> addRowPiece(loss, row));
    } else {
      addPiece(term.prox().orElseThrow());
    }
  }

  private static double[] gradient(Objective term, double[] at) {
    double[] gradient = new double[at.length];
    if (term.gradient().isPresent()) {
      term.gradient().get().evaluate(at, gradient);
      return gradient;
    }
    QuadraticForm form = term.quadratic().orElseThrow();
    double[] linear = form.linear();
    Arrays.setAll(gradient, j -> form.matrix().rowTimes(j, at) + linear[j]);
    return gradient;
  }

  private void addPiece(Objective.Prox prox) {
    double[] push = new double[x.length];
    pieces.add(
        (z, step) -> {
          double[] before = z.clone();
          Arrays.setAll(push, j -> z[j] + push[j]);
          prox.apply(push, step, z);
          Arrays.setAll(push, j -> push[j] - z[j]);
          return Math.pow(Lengths.between(before, z), 2);
        });
  }

  private void addRowPiece(Objective.RowSum loss, int row) {
    Matrix a = loss.matrix();
    double squares = squares(a, row);
    double[] push = {0};
    if (squares > 0) {
      forceSize += Math.sqrt(squares);
      pieces.add(
          (z, step) -> {
            double value = a.rowTimes(row, z);
            double free = value + push[0];
            double settled = loss.prox(row, free, step * squares);
            push[0] = free - settled;
            a.addRow(row, (settled - value) / squares, z);
            return (settled - value) * (settled - value) / squares;
          });
    }
  }

  /**
   * Returns the length of the proximal gradient step, plus what Dykstra's method left unsettled.
   */
  private double stationarity(double step, double length) {
    double[] z = new double[x.length];
    Arrays.setAll(z, j -> x[j] - step * force[j]);
    double moved = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > SETTLED * length; sweep++) {
      moved = Math.sqrt(sweep(z, step));
    }
    return Lengths.between(x, z) + moved;
  }

  /** Returns the worst row's error, as a distance. */
  private double rowError(List<Rows> rows, double[] multipliers, double step) {
    double worst = 0;
    int next = 0;
    for (Rows group : rows) {
      for (int r = 0; r < group.size(); r++) {
        double squares = squares(group.matrix(), r);
        double value = group.matrix().rowTimes(r, x);
        double pushed = value + step * squares * multipliers[next++];
        double error = value - Math.max(group.lower(r), Math.min(pushed, group.upper(r)));
        worst = Math.max(worst, Math.abs(error) / (squares > 0 ? Math.sqrt(squares) : 1));
      }
    }
    return worst;
  }

  private static double squares(Matrix a, int row) {
    return Arrays.stream(a.values(), a.rowStart(row), a.rowStart(row + 1)).map(v -> v * v).sum();
  }
}
