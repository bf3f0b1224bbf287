package org.dcadmm.problems.internal.data;

import java.util.function.Function;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.formula.Design;

/**
 * The rows of a site, whose features wait for the design that all sites share.
 *
 * @param encoder gives the features under a design
 */
public record SiteRows(
    SiteDescription description, Function<Design, Matrix> encoder, Responses responses) {
  public int size() {
    return responses.labels.length;
  }
}
