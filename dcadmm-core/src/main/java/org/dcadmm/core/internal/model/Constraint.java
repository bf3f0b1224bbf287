package org.dcadmm.core.internal.model;

import java.util.Optional;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * A set in which some of an agent's variables must lie.
 *
 * @param number its place among the shared sets, or among the agent's own, from 0
 */
public record Constraint(ConstraintSet set, Selection selection, boolean shared, int number) {
  /** Returns the constraint of a set, on no more variables than it uses. */
  public static Constraint of(ConstraintSet set, Selection variables, boolean shared, int number) {
    if (set instanceof ImageSet image) {
      int[] columns = Matrices.columnsOf(image.map.matrix());
      return new Constraint(
          new ImageSet(image.name, image.set, image.map.on(columns)),
          variables.part(columns),
          shared,
          number);
    }
    return new Constraint(set, variables, shared, number);
  }

  public String name() {
    return (set instanceof ImageSet image ? image.name : Optional.<String>empty())
        .orElse("set " + (number + 1));
  }

  /**
   * Returns whether the set holds an image of the variables. Its normal is then over that image.
   */
  public boolean isImage() {
    return set instanceof ImageSet;
  }

  public Proximable proximable() {
    return set instanceof ImageSet image
        ? new Proximable(
            selection.columns(image.map.matrix()),
            z -> 0,
            image.map.unshifted((v, step, z) -> PlugInCalls.project(image.set, v, z)),
            Vectors.times(-1, image.map.offset()))
        : new Proximable(
            selection.matrix(),
            z -> 0,
            (v, step, z) -> PlugInCalls.project(set, v, z),
            new double[selection.size()]);
  }

  /**
   * Returns the units of the set's space, given the variables'. An image has one for all its
   * entries.
   */
  public double[] units(double[] ofVariables) {
    double[] own = selection.gather(ofVariables);
    if (set instanceof ImageSet image) {
      double largest = Vectors.maxAbs(Matrices.termSizes(image.map.matrix(), own));
      return Vectors.filled(image.set.dimension(), largest > 0 ? largest : 1);
    }
    return own;
  }

  /** Returns a normal of zero, at an agent with so many variables. */
  double[] noNormal(int dimension) {
    return new double[set instanceof ImageSet image ? image.set.dimension() : dimension];
  }

  /** Returns a {@link PrimalDual}'s normal in the set's own space. */
  public double[] inOwnSpace(double[] normal) {
    return isImage() ? normal : selection.gather(normal);
  }
}
