package org.dcadmm.core.internal.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Gathers each agent's state after an iteration, and tells the listener once all have reported.
 * Over lossy links they do so in different rounds.
 */
public final class Snapshots {
  private final Problem problem;
  private final Consumer<Progress> listener;
  private final Watch watch;
  private final Map<Integer, Snapshot> pending = new HashMap<>();

  /** One agent's state after an iteration. Its arrays are copied. */
  @SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
  public record Report(
      double[] estimate, double[] localPoint, double tolerance, double primal, double dual) {}

  public Snapshots(Problem problem, Consumer<Progress> listener, Watch watch) {
    this.problem = problem;
    this.listener = listener;
    this.watch = watch;
  }

  public void add(int agent, int iteration, Traffic traffic, Supplier<Report> report) {
    watch.aside(
        () ->
            pending
                .computeIfAbsent(iteration, k -> new Snapshot(problem, k))
                .add(agent, report.get()));
    Snapshot snapshot = Objects.requireNonNull(pending.get(iteration));
    if (snapshot.reported == problem.agents().size()) {
      pending.remove(iteration);
      snapshot.traffic = traffic;
      snapshot.seconds = watch.seconds();
      watch.aside(() -> listener.accept(snapshot));
    }
  }

  private static final class Snapshot implements Progress {
    private final Problem problem;
    private final int iteration;
    private final double[][] estimates;
    private final double[][] localPoints;
    private int reported;
    private Traffic traffic = new Traffic(0, 0, 0);
    private double seconds;
    private double tolerance;
    private double primal;
    private double dual;

    Snapshot(Problem problem, int iteration) {
      this.problem = problem;
      this.iteration = iteration;
      estimates = new double[problem.agents().size()][];
      localPoints = new double[estimates.length][];
    }

    void add(int agent, Report report) {
      estimates[agent] = report.estimate.clone();
      localPoints[agent] = report.localPoint.clone();
      tolerance = report.tolerance;
      primal = Math.max(primal, report.primal);
      dual = Math.max(dual, report.dual);
      reported++;
    }

    @Override
    public int iteration() {
      return iteration;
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
    public double seconds() {
      return seconds;
    }

    @Override
    public double consensusTolerance() {
      return tolerance;
    }

    @Override
    public double primalResidual() {
      return primal;
    }

    @Override
    public double dualResidual() {
      return dual;
    }

    @Override
    public double[] estimate(int agent) {
      return estimates[agent].clone();
    }

    @Override
    public double[] localPoint(int agent) {
      return localPoints[agent].clone();
    }

    @Override
    public double[] x() {
      return Vectors.mean(Arrays.asList(estimates));
    }

    @Override
    public double objective() {
      return problem.objective(x());
    }
  }
}
