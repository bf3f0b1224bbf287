package org.dcadmm.api;

/** The function ½xᵀPx + qᵀx + r, with P symmetric and both of its triangles stored. */
public final class QuadraticForm {
  private final Matrix matrix;
  private final double[] linear;
  private final double constant;

  /** Creates the form from P, q and r. */
  public QuadraticForm(Matrix matrix, double[] linear, double constant) {
    if (matrix.rows() != linear.length || matrix.columns() != linear.length) {
      throw new InvalidInputException(
          "P is "
              + matrix.rows()
              + " x "
              + matrix.columns()
              + " but q has "
              + linear.length
              + " entries. Give P one row and one column for each entry of q.");
    }
    this.matrix = matrix;
    this.linear = linear.clone();
    this.constant = constant;
  }

  /** Returns P. */
  public Matrix matrix() {
    return matrix;
  }

  /** Returns a copy of q. */
  public double[] linear() {
    return linear.clone();
  }

  /** Returns r. */
  public double constant() {
    return constant;
  }
}
