package org.dcadmm.core.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Exchanges;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.runtime.Partition;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.state.Start;

/** Runs a problem's agents on a ring in this process, so that a test can drive one part alone. */
public final class Team implements AutoCloseable {
  public final Agents<Subproblem> problems;
  public final Settings settings;
  private final Exchanges exchanges;
  private int iterations;

  public Team(Problem problem) {
    int n = problem.agents().size();
    Placement placement =
        Placement.whole(Network.ring(n), problem.agents().stream().map(Agent::name).toList());
    settings = Plan.of(Settings.defaults().withThreads(1), n, Math.max(1, n - 1)).settings();
    exchanges = new Exchanges(placement, settings, () -> {});
    Partition partition =
        Partition.declared(problem, placement, problem.dimension() > problem.sharedDimension());
    problems =
        new Agents<>(
            IntStream.range(0, n).mapToObj(partition::subproblem).toList(),
            Collectives.on(exchanges));
  }

  /** Returns ½xᵀPx + qᵀx. */
  public static Objective quadratic(Matrix p, double... q) {
    return new Quadratic(new QuadraticForm(p, q, 0));
  }

  public static Objective linear(double... q) {
    return quadratic(Matrix.builder(q.length, q.length).build(), q);
  }

  public static Matrix row(double... entries) {
    return Matrix.of(entries);
  }

  public Agents<Start> origin() {
    return problems.map(one -> Start.at(new double[one.dimension()]));
  }

  /** Returns one point for all agents, with the multipliers of each one's rows. */
  public List<PrimalDual> candidate(double[] x, double[]... rows) {
    return problems
        .mapIndexed(
            (problem, k) -> {
              PrimalDual own = PrimalDual.at(problem, x.clone());
              Vectors.copy(rows[k], own.rows());
              return own;
            })
        .list();
  }

  public long rounds() {
    return exchanges.traffic().rounds();
  }

  /** Returns a monitor that stops a method after so many iterations. */
  public Monitor monitor(int most) {
    return new Monitor() {
      @Override
      public int iterations() {
        return iterations;
      }

      @Override
      public void iterated(double stopRequests, boolean resumable) {
        iterations++;
      }

      @Override
      public double stopRequest() {
        return 0;
      }

      @Override
      public Optional<Status> limit() {
        return Optional.of(Status.MAX_ITERATIONS).filter(unused -> iterations >= most);
      }

      @Override
      public void checkHalt() {}
    };
  }

  @Override
  public void close() {
    exchanges.close();
  }

  private record Quadratic(QuadraticForm form) implements Objective {
    @Override
    public int dimension() {
      return form.linear().length;
    }

    @Override
    public double value(double[] x) {
      return Vectors.dot(x, Matrices.times(form.matrix(), x)) / 2 + Vectors.dot(x, form.linear());
    }

    @Override
    public Optional<QuadraticForm> quadratic() {
      return Optional.of(form);
    }
  }
}
