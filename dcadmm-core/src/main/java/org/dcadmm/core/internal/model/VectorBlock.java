package org.dcadmm.core.internal.model;

import java.util.Arrays;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * A set or a term on its own copy of its variables, or of their image. Its prox is Euclidean, so it
 * has a single weight.
 */
public final class VectorBlock extends Block {
  /** How many times further than the points that matter a set is probed for its support. */
  private static final double FAR = 1e6;

  private final String name;
  private final boolean shared;
  private final Proximable part;
  private final boolean isSet;
  private final double share;
  private double diameter = Double.POSITIVE_INFINITY;

  private VectorBlock(Proximable part, String name, boolean shared, boolean isSet, double share) {
    super(part.map());
    this.name = name;
    this.shared = shared;
    this.part = part;
    this.isSet = isSet;
    this.share = share;
    settle(new double[size()], 1);
  }

  static VectorBlock of(Constraint constraint) {
    ConstraintSet set = constraint.set();
    VectorBlock block =
        new VectorBlock(constraint.proximable(), constraint.name(), constraint.shared(), true, 1);
    block.diameter = set.diameter().orElse(Double.POSITIVE_INFINITY);
    return block;
  }

  static VectorBlock of(Term term) {
    return new VectorBlock(
        term.proximable().orElseThrow(), "an objective", false, false, term.share());
  }

  /** Settles the block under one weight. */
  public void settle(double[] t, double weight) {
    part.prox().apply(t, share / weight, point);
    if (!Vectors.isFinite(point) && Vectors.isFinite(t)) {
      throw new Halt(
          Status.NUMERICAL_ERROR,
          (isSet ? "the projection on " : "the prox of ")
              + name
              + " "
              + PlugInCalls.fault(point, isSet ? "C6" : "O9"));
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
    part.prox().apply(v, 1, nearest);
    return nearest;
  }

  @Override
  public double cost(double[] z) {
    return share * part.value().applyAsDouble(z);
  }

  @Override
  public boolean constrains() {
    return isSet;
  }

  /** What a projection removes is an exact normal, and its foot attains the support. */
  @Override
  public double support(double[] direction, double reach) {
    double length = Vectors.norm(direction);
    if (!isSet || length == 0) {
      Arrays.fill(direction, 0);
      return 0;
    }
    double stretch = FAR * Math.max(reach, Vectors.norm(point)) / length;
    double[] foot = nearest(point); // Under a spring, the point itself is outside.
    double[] given = direction.clone();
    // From a corner that attains the support, the second projection leaves the direction as it is.
    for (int pass = 0; pass < 2; pass++) {
      double[] far = foot.clone();
      Vectors.addScaled(stretch, given, far);
      foot = nearest(far);
      Vectors.copy(Vectors.times(1 / stretch, Vectors.difference(far, foot)), direction);
    }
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
