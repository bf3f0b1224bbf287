package org.dcadmm.core.internal.kernel;

import org.dcadmm.api.Matrix;

/**
 * The innermost loops, which exist in a plain and in a vector version.
 *
 * <p>A <em>padded</em> array has a length that is a multiple of {@link #PADDING}, so that it holds
 * whole vectors.
 */
interface Loops {
  /** The most lanes that a vector has. */
  int PADDING = 8;

  /** Rounds a length up to a padded one. */
  static int padded(int length) {
    return (length + PADDING - 1) / PADDING * PADDING;
  }

  double dot(double[] a, int aFrom, double[] b, int bFrom, int length);

  void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length);

  /** Adds factor times the square of {@code x[from + j]} to {@code sum[j]}. */
  void addSquares(double factor, double[] x, int from, double[] sum, int length);

  /**
   * Sets {@code products[r]} to row {@code first + r} of a dense matrix times x.
   *
   * @param x padded with zeros
   * @param scratch room for 4·{@link #PADDING} numbers
   */
  void rowProducts(Matrix a, int first, int count, double[] x, double[] products, double[] scratch);

  /** Adds {@code factors[r]} times row {@code first + r} to a padded sum, spoiling its padding. */
  void addRows(Matrix a, int first, int count, double[] factors, double[] sum);

  /** Sets {@code decays[r]} to exp(−|z[r]|). Both arrays are padded. */
  void decays(double[] z, int count, double[] decays);

  /**
   * Copies a row of a dense matrix, as it is and times a weight, to a place in two blocks. A block
   * has a panel for each {@link #PADDING} columns, whose rows lie one after another. The padding
   * may be spoilt.
   */
  void pack(Matrix a, int row, double weight, double[][] plain, double[][] weighted, int place);

  /**
   * Adds leftᵀ·right, for the first rows of two panels, to a square of the sum with this corner.
   *
   * @param columns those of the left panel that are not padding
   */
  void addPanelProduct(
      double[] left, int columns, double[] right, int rows, double[] sum, int corner, int width);
}
