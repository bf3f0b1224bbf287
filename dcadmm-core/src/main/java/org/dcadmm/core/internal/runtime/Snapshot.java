package org.dcadmm.core.internal.runtime;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.internal.comm.Traffic;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.linalg.Vectors;

/** A run after one iteration, as an observer of a process's agents sees it. */
public record Snapshot(
    Problem problem,
    List<int[]> variables,
    List<Iterate> agents,
    int iteration,
    Traffic traffic,
    double seconds)
    implements Progress {

  /** Copies the agents' arrays. */
  public Snapshot {
    agents =
        agents.stream()
            .map(
                one ->
                    new Iterate(
                        one.estimate().clone(),
                        one.localPoint().clone(),
                        one.tolerance(),
                        one.primal(),
                        one.dual()))
            .toList();
  }

  /** Returns the mean of the agents' values for each variable, or NaN where none holds it. */
  static double[] assemble(int dimension, List<int[]> variables, List<double[]> parts) {
    double[] first = Vectors.filled(dimension, Double.NaN);
    double[] offsets = new double[dimension];
    int[] holders = new int[dimension];
    for (int i = 0; i < parts.size(); i++) {
      for (int k = 0; k < parts.get(i).length; k++) {
        int j = variables.get(i)[k];
        if (holders[j]++ == 0) {
          first[j] = parts.get(i)[k];
        } else {
          offsets[j] += parts.get(i)[k] - first[j]; // Values that all share keep their very bits.
        }
      }
    }
    Arrays.setAll(first, j -> first[j] + offsets[j] / holders[j]);
    return first;
  }

  @Override
  public long rounds() {
    return traffic.rounds();
  }

  @Override
  public long numbersSent() {
    return traffic.numbers();
  }

  @Override
  public long bitsSent() {
    return traffic.bits();
  }

  @Override
  public double consensusTolerance() {
    return agents.get(0).tolerance();
  }

  @Override
  public double primalResidual() {
    return agents.stream().mapToDouble(Iterate::primal).max().orElseThrow();
  }

  @Override
  public double dualResidual() {
    return agents.stream().mapToDouble(Iterate::dual).max().orElseThrow();
  }

  @Override
  public double[] estimate(int agent) {
    return seenBy(agent, agents.get(agent).estimate());
  }

  @Override
  public double[] localPoint(int agent) {
    return seenBy(agent, agents.get(agent).localPoint());
  }

  @Override
  public double[] x() {
    return assemble(
        problem.dimension(), variables, agents.stream().map(Iterate::estimate).toList());
  }

  @Override
  public double objective() {
    return problem.objective(x());
  }

  /** The variables that an agent does not hold take their owners' estimates. */
  private double[] seenBy(int agent, double[] own) {
    double[] x = own.length == problem.dimension() ? new double[own.length] : x();
    IntStream.range(0, own.length).forEach(k -> x[variables.get(agent)[k]] = own[k]);
    return x;
  }
}
