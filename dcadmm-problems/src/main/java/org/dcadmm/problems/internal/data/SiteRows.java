package org.dcadmm.problems.internal.data;

import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.formula.Design;

/**
 * The rows of a site, whose features wait for the design that all sites share.
 *
 * @param encoder gives the features under a design
 * @param lineOf tells each row from those that another model of the same file may use
 */
public record SiteRows(
    SiteDescription description,
    Function<Design, Matrix> encoder,
    Responses responses,
    IntUnaryOperator lineOf) {
  public int size() {
    return responses.labels.length;
  }
}
