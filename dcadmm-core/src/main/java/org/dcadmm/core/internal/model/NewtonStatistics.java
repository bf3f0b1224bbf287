package org.dcadmm.core.internal.model;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.FitStatistics;

/** The one implementation of {@link FitStatistics}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record NewtonStatistics(
    long samples, double[] inverseDiagonal, List<Integer> aliased, List<Integer> diverging)
    implements FitStatistics {
  @Override
  public Optional<double[]> variances() {
    return inverseDiagonal.length == 0 ? Optional.empty() : Optional.of(inverseDiagonal.clone());
  }
}
