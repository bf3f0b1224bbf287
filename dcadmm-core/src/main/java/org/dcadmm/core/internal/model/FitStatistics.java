package org.dcadmm.core.internal.model;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Fit;

/** The one implementation of {@link Fit}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FitStatistics(
    long samples, double[] inverseDiagonal, List<Integer> aliased, List<Integer> diverging)
    implements Fit {
  @Override
  public Optional<double[]> variances() {
    return inverseDiagonal.length == 0 ? Optional.empty() : Optional.of(inverseDiagonal.clone());
  }
}
