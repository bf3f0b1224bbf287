package org.dcadmm.core.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.agent.Ending;
import org.dcadmm.core.internal.engine.Traffic;

/** The one implementation of {@link Result}. It hands out copies of its arrays. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Outcome(
    Ending ending,
    String message,
    List<String> names,
    double objective,
    Map<String, double[]> rowMultipliers,
    double[] ergodicMean,
    List<Certificate.Conflict> conflicts,
    int iterations,
    Traffic traffic,
    double seconds,
    List<Guarantee> guarantees,
    Settings settings,
    WarmStart warmStart)
    implements Result, Certificate {

  @Override
  public Status status() {
    return ending.status();
  }

  @Override
  public double[] x() {
    return ending.x().clone();
  }

  @Override
  public double primalResidual() {
    return ending.residuals().primal();
  }

  @Override
  public double dualResidual() {
    return ending.residuals().dual();
  }

  @Override
  public double dualityGap() {
    return ending.residuals().gap();
  }

  @Override
  public double disagreement() {
    return ending.residuals().disagreement();
  }

  @Override
  public Map<String, double[]> multipliers() {
    Map<String, double[]> copies = new LinkedHashMap<>();
    rowMultipliers.forEach((agent, values) -> copies.put(agent, values.clone()));
    return copies;
  }

  @Override
  public Optional<double[]> ergodicAverage() {
    return ifAny(ergodicMean);
  }

  @Override
  public Optional<Certificate> certificate() {
    return status() == Status.INFEASIBLE || status() == Status.UNBOUNDED
        ? Optional.of(this)
        : Optional.empty();
  }

  @Override
  public Optional<double[]> direction() {
    return ifAny(ending.ray());
  }

  @Override
  public long rounds() {
    return traffic.rounds();
  }

  @Override
  public long messages() {
    return traffic.messages();
  }

  @Override
  public long numbersSent() {
    return traffic.numbers();
  }

  @Override
  public String toString() {
    return status()
        + " after "
        + iterations
        + " iterations and "
        + rounds()
        + " rounds, objective "
        + objective
        + ". "
        + message;
  }

  private static Optional<double[]> ifAny(double[] values) {
    return values.length == 0 ? Optional.empty() : Optional.of(values.clone());
  }
}
