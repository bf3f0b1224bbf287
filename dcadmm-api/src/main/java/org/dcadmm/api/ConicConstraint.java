package org.dcadmm.api;

/** The constraint that Cv + d lies in a cone, as a part of a {@link ConicForm}. Immutable. */
public final class ConicConstraint {
  /** The cones that Newton steps take. A later release may add more. */
  public enum Kind {
    /** The first entry is at least the Euclidean norm of the others. */
    SECOND_ORDER,
    /** The closure of the (x, y, z) with y &gt; 0 and y·exp(x/y) ≤ z. */
    EXPONENTIAL,
    /** The (x, y, z) with x, y ≥ 0 and x^α·y^(1 − α) ≥ |z|. */
    POWER,
    /** The lower triangle of a symmetric positive semidefinite matrix, row after row. */
    SEMIDEFINITE
  }

  private final Kind kind;
  private final double alpha;
  private final Matrix matrix;
  private final double[] offset;

  private ConicConstraint(Kind kind, double alpha, Matrix matrix, double[] offset) {
    int rows = matrix.rows();
    boolean fits =
        switch (kind) {
          case SECOND_ORDER -> rows > 0;
          case EXPONENTIAL, POWER -> rows == 3;
          case SEMIDEFINITE -> rows > 0 && Math.sqrt(8.0 * rows + 1) % 1 == 0;
        };
    if (!fits || offset.length != rows) {
      throw new InvalidInputException(
          "A cone of a conic form has a matrix of "
              + rows
              + " rows and an offset of "
              + offset.length
              + " entries. Give both the cone's length: 3 for an exponential or a power cone, n(n + 1)/2 for a semidefinite one, and at least 1 otherwise.");
    }
    this.kind = kind;
    this.alpha = alpha;
    this.matrix = matrix;
    this.offset = offset.clone();
  }

  /** Returns the constraint that Cv + d is in the {@link Kind#SECOND_ORDER second-order} cone. */
  public static ConicConstraint secondOrder(Matrix c, double[] d) {
    return new ConicConstraint(Kind.SECOND_ORDER, Double.NaN, c, d);
  }

  /** Returns the constraint that Cv + d is in the {@link Kind#EXPONENTIAL exponential} cone. */
  public static ConicConstraint exponential(Matrix c, double[] d) {
    return new ConicConstraint(Kind.EXPONENTIAL, Double.NaN, c, d);
  }

  /**
   * Returns the constraint that Cv + d is in the {@link Kind#POWER power} cone, for 0 &lt; α &lt;
   * 1.
   */
  public static ConicConstraint power(double alpha, Matrix c, double[] d) {
    if (!(alpha > 0 && alpha < 1)) {
      throw new InvalidInputException(
          "A power cone's alpha is " + alpha + ". Give a number strictly between 0 and 1.");
    }
    return new ConicConstraint(Kind.POWER, alpha, c, d);
  }

  /** Returns the constraint that Cv + d is in the {@link Kind#SEMIDEFINITE semidefinite} cone. */
  public static ConicConstraint semidefinite(Matrix c, double[] d) {
    return new ConicConstraint(Kind.SEMIDEFINITE, Double.NaN, c, d);
  }

  /** Returns the constraint that another Cv + d lies in the same cone. */
  public ConicConstraint with(Matrix c, double[] d) {
    return new ConicConstraint(kind, alpha, c, d);
  }

  /** Returns which cone it is. */
  public Kind kind() {
    return kind;
  }

  /** Returns a power cone's α, and NaN for any other. */
  public double alpha() {
    return alpha;
  }

  /** Returns C. */
  public Matrix matrix() {
    return matrix;
  }

  /** Returns d. Nobody may change the array. */
  public double[] offset() {
    return offset;
  }
}
