package org.dcadmm.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.local.Fista;
import org.dcadmm.core.internal.local.NewtonSystem;
import org.dcadmm.core.internal.local.ProxOfSum;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.jspecify.annotations.Nullable;

/** An agent's whole problem plus weight/2·‖x − centre‖²: by a factorisation if linear, or FISTA. */
final class ProximalSolve implements Objective.Gradient {
  /** The error allowed, as a share of how far the centre moved. */
  private static final double SHARE = 0.01;

  private static final double ROUNDING = 1e-11;

  private final LocalModel model;
  private final Runnable checkHalt;
  private final double[] centre;
  private final double[] gradient;
  private double weight = Double.NaN;
  private @Nullable NewtonSystem system;
  private @Nullable Fista fista;

  ProximalSolve(LocalModel model, Runnable checkHalt) {
    this.model = model;
    this.checkHalt = checkHalt;
    centre = new double[model.dimension];
    gradient = new double[model.dimension];
  }

  void minimise(double[] newCentre, double newWeight, double[] x) {
    double moved = Vectors.distance(newCentre, centre);
    Vectors.copy(newCentre, centre);
    if (newWeight != weight) {
      weight = newWeight;
      moved = prepare(x);
    }
    if (system != null) {
      evaluate(x, gradient);
      system.solve(gradient);
      Vectors.addScaled(-1, gradient, x);
    } else {
      Objects.requireNonNull(fista)
          .minimise(x, SHARE * weight * moved, ROUNDING * Vectors.norm(centre));
    }
  }

  @Override
  public double evaluate(double[] x, double[] slope) {
    double value = model.smooth.evaluate(x, slope);
    for (int j = 0; j < x.length; j++) {
      double apart = x[j] - centre[j];
      value += weight / 2 * apart * apart;
      slope[j] += weight * apart;
    }
    return value;
  }

  /** Chooses the solver for a new weight, and returns a length to stand for the centre's move. */
  private double prepare(double[] x) {
    List<Block> blocks = new ArrayList<>(model.blocks);
    blocks.removeIf(block -> block.size() == 0);
    system = model.smooth.isQuadratic() && blocks.isEmpty() ? factorised() : null;
    ProxOfSum prox = new ProxOfSum(blocks);
    fista = new Fista(this, prox, model.dimension, weight, checkHalt);
    double[] stepped = x.clone();
    evaluate(x, gradient);
    Vectors.addScaled(-1 / weight, gradient, stepped);
    prox.apply(stepped, 1 / weight, Double.POSITIVE_INFINITY);
    // A gradient step overshoots where the cost is more curved than the weight, so ask for more.
    return SHARE * Vectors.distance(stepped, x);
  }

  private @Nullable NewtonSystem factorised() {
    NewtonSystem linear = NewtonSystem.of(model.smooth, List.of(), model.dimension, false);
    linear.factor(
        centre, new double[][] {Vectors.filled(model.dimension, weight)}, new double[0][]);
    return linear.isComplete() ? linear : null;
  }
}
