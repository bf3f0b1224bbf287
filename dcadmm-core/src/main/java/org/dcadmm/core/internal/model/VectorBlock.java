package org.dcadmm.core.internal.model;

import java.util.Arrays;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A set or a term on its own copy of its variables. Its prox is Euclidean, so it has a single
 * weight.
 */
public final class VectorBlock extends Block {
  /** How many times further than the points that matter a set is probed for its support. */
  private static final double FAR = 1e6;

  private final String name;
  private final boolean shared;
  private final Objective.Prox prox;
  private final @Nullable Objective term;
  private final double share;
  private double diameter = Double.POSITIVE_INFINITY;

  private VectorBlock(
      Selection selection,
      String name,
      boolean shared,
      Objective.Prox prox,
      @Nullable Objective term,
      double share) {
    super(selection.matrix());
    this.name = name;
    this.shared = shared;
    this.prox = prox;
    this.term = term;
    this.share = share;
    settle(new double[size()], 1);
  }

  static VectorBlock of(Constraint constraint) {
    ConstraintSet set = constraint.set();
    VectorBlock block =
        new VectorBlock(
            constraint.selection(),
            constraint.name(),
            constraint.shared(),
            (v, step, z) -> PlugInCalls.project(set, v, z),
            null,
            1);
    block.diameter = set.diameter().orElse(Double.POSITIVE_INFINITY);
    return block;
  }

  static VectorBlock of(Term term) {
    Objective.Prox prox = term.objective().prox().orElseThrow();
    return new VectorBlock(
        term.selection(),
        "an objective",
        false,
        (v, step, z) -> PlugInCalls.prox(prox, v, step, z),
        term.objective(),
        term.share());
  }

  /** Settles the block under one weight. */
  public void settle(double[] t, double weight) {
    prox.apply(t, share / weight, point);
    if (!Vectors.isFinite(point) && Vectors.isFinite(t)) {
      throw new Halt(
          Status.NUMERICAL_ERROR,
          (term == null ? "the projection on " : "the prox of ")
              + name
              + " "
              + PlugInCalls.fault(point, term == null ? "C6" : "O9"));
    }
    for (int j = 0; j < t.length; j++) {
      react(j, t[j], weight);
    }
  }

  @Override
  public void settle(double[] t, double[] weights) {
    settle(t, weights[0]);
  }

  /**
   * Returns a bound on the length of every member; infinite if none is known. It is a power of two,
   * which a masked maximum of its negative does not shrink.
   */
  public double radius() {
    return Double.isFinite(diameter)
        ? Math.scalb(2.0, Math.getExponent(Vectors.norm(nearest(point)) + diameter))
        : diameter;
  }

  /** Returns the member of the set that is nearest to v. */
  public double[] nearest(double[] v) {
    double[] nearest = new double[v.length];
    prox.apply(v, 1, nearest);
    return nearest;
  }

  @Override
  public double cost(double[] z) {
    return term == null ? 0 : share * term.value(z);
  }

  @Override
  public boolean constrains() {
    return term == null;
  }

  /** What a projection removes is an exact normal, and its foot attains the support. */
  @Override
  public double support(double[] direction, double reach) {
    double length = Vectors.norm(direction);
    if (term != null || length == 0) {
      Arrays.fill(direction, 0);
      return 0;
    }
    double stretch = FAR * Math.max(reach, Vectors.norm(point)) / length;
    double[] far = nearest(point); // Under a spring, the point itself is outside.
    Vectors.addScaled(stretch, direction, far);
    double[] foot = nearest(far);
    Arrays.setAll(direction, j -> (far[j] - foot[j]) / stretch);
    return Vectors.dot(direction, foot);
  }

  @Override
  public String name(int row) {
    return name;
  }

  @Override
  public boolean isShared(int row) {
    return shared;
  }
}
