package org.dcadmm.core.internal.runtime;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;

/** The one implementation of {@link Result}. It hands out copies of its arrays. */
public record SolveResult(
    Answer answer,
    List<String> names,
    Multipliers duals,
    Effort effort,
    List<Guarantee> guarantees,
    Settings settings,
    WarmStart warmStart)
    implements Result, Certificate {

  @Override
  public Status status() {
    return answer.status();
  }

  @Override
  public String message() {
    return answer.message();
  }

  @Override
  public double[] x() {
    return answer.x().clone();
  }

  @Override
  public double objective() {
    return answer.objective();
  }

  @Override
  public double primalResidual() {
    return answer.residuals().primal();
  }

  @Override
  public double dualResidual() {
    return answer.residuals().dual();
  }

  @Override
  public double dualityGap() {
    return answer.residuals().gap();
  }

  @Override
  public double disagreement() {
    return answer.residuals().disagreement();
  }

  @Override
  public Map<String, double[]> multipliers() {
    return copied(duals.rows(), double[]::clone);
  }

  @Override
  public Map<String, double[]> couplingMultipliers() {
    return copied(duals.couplings(), double[]::clone);
  }

  @Override
  public Map<String, List<double[]>> setMultipliers() {
    return copied(duals.sets(), SolveResult::copied);
  }

  @Override
  public List<double[]> sharedSetMultipliers() {
    return copied(duals.sharedSets());
  }

  @Override
  public Optional<double[]> ergodicAverage() {
    return ifAny(answer.ergodicAverage());
  }

  @Override
  public Optional<FitStatistics> fitStatistics() {
    return answer.fit();
  }

  @Override
  public Optional<Certificate> certificate() {
    return status() == Status.INFEASIBLE || status() == Status.UNBOUNDED
        ? Optional.of(this)
        : Optional.empty();
  }

  @Override
  public List<Conflict> conflicts() {
    return Messages.merged(answer.conflicts());
  }

  @Override
  public Optional<double[]> direction() {
    return ifAny(answer.ray());
  }

  @Override
  public Profile method() {
    return effort.method();
  }

  @Override
  public String methodReason() {
    return effort.reason();
  }

  @Override
  public int sharedVariables() {
    return effort.sharedVariables();
  }

  @Override
  public int iterations() {
    return effort.iterations();
  }

  @Override
  public long rounds() {
    return effort.traffic().rounds();
  }

  @Override
  public long messages() {
    return effort.traffic().messages();
  }

  @Override
  public long numbersSent() {
    return effort.traffic().numbers();
  }

  @Override
  public long bitsSent() {
    return effort.traffic().bits();
  }

  @Override
  public Map<String, Map<String, Long>> numbersByLink() {
    return effort.numbersByLink();
  }

  @Override
  public double seconds() {
    return effort.seconds();
  }

  @Override
  public String toString() {
    return status()
        + " after "
        + iterations()
        + " iterations and "
        + rounds()
        + " rounds, objective "
        + objective()
        + ". "
        + message();
  }

  private static Optional<double[]> ifAny(double[] values) {
    return values.length == 0 ? Optional.empty() : Optional.of(values.clone());
  }

  private static List<double[]> copied(List<double[]> arrays) {
    return arrays.stream().map(double[]::clone).toList();
  }

  private static <T> Map<String, T> copied(Map<String, T> map, UnaryOperator<T> copy) {
    Map<String, T> copies = new LinkedHashMap<>();
    map.forEach((name, value) -> copies.put(name, copy.apply(value)));
    return copies;
  }
}
