package org.dcadmm.problems.internal.readers;

import java.util.BitSet;
import java.util.List;

/**
 * The counts in a site's table by which it decides what may leave. They are never sent.
 *
 * @param rows those in the fit, which a row of weight 0 is not
 * @param coefficients those that its own columns give. Other sites' categories add more
 * @param cells the groups of rows that the fit or the description tells from the rest
 * @param constant the features that have one value in all rows
 * @param identifiers a refusal for each column whose categories could identify rows
 * @param lines those of the table that hold the rows in the fit
 */
public record Census(
    int rows,
    int coefficients,
    List<Cell> cells,
    List<String> constant,
    List<String> identifiers,
    BitSet lines) {
  /**
   * Some rows, at least one.
   *
   * @param what follows "rows with", as in "the category 'day' in 'ward'"
   */
  public record Cell(String what, int rows) {}
}
