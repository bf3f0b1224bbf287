package org.dcadmm.core;

import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/**
 * A block of rows lower ≤ Σ B_i·v_i ≤ upper, to which agents {@link Agent#contributing contribute}.
 * Its ends are known to all agents, and each B_i to its own agent alone. Immutable.
 */
public final class Coupling {
  private final String name;
  private final Rows ends;

  private Coupling(String name, Rows ends) {
    this.name = name;
    this.ends = ends;
  }

  /** Returns rows whose sums equal these values. */
  public static Coupling equal(String name, double... values) {
    return between(name, values, values);
  }

  /** Returns rows whose sums are at most these values. */
  public static Coupling atMost(String name, double... upper) {
    return between(name, Rows.filled(upper.length, Double.NEGATIVE_INFINITY), upper);
  }

  /** Returns rows whose sums are at least these values. */
  public static Coupling atLeast(String name, double... lower) {
    return between(name, lower, Rows.filled(lower.length, Double.POSITIVE_INFINITY));
  }

  /** Returns rows whose sums lie between two ends. An end that does not bind may be infinite. */
  public static Coupling between(String name, double[] lower, double[] upper) {
    if (name.isBlank() || lower.length == 0) {
      throw new InvalidInputException(
          "The coupling '" + name + "' needs a name and at least one row. Give it both.");
    }
    try {
      return new Coupling(
          name, Rows.between(Matrix.builder(lower.length, 0).build(), lower, upper));
    } catch (InvalidInputException e) {
      throw new InvalidInputException("In the coupling '" + name + "': " + e.getMessage(), e);
    }
  }

  /** Returns the same rows under names that certificates will use. */
  public Coupling withRowNames(List<String> names) {
    return new Coupling(name, ends.named(names));
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the number of rows. */
  public int size() {
    return ends.size();
  }

  /** Returns a row's least value. */
  public double lower(int row) {
    return ends.lower(row);
  }

  /** Returns a row's greatest value. */
  public double upper(int row) {
    return ends.upper(row);
  }

  /** Returns a row's name. */
  public String rowName(int row) {
    return ends.name(row);
  }
}
