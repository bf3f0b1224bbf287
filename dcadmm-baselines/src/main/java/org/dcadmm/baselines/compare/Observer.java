package org.dcadmm.baselines.compare;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.baselines.compare.MethodResult.Termination;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.jspecify.annotations.Nullable;

/** Records the iterations of one run, off the clock, and decides when it has gone far enough. */
final class Observer implements Consumer<Progress> {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final double RUNAWAY = 1e12;

  private final Residuals residuals;
  private final long budget;
  private final BooleanSupplier interrupted;
  private final @Nullable EarlyStopping earlyStopping;
  private final List<Iteration> iterations = new ArrayList<>();
  private final long began = now();
  private long observing;
  private int finished;
  private DoubleSupplier objective = () -> Double.NaN;
  private @Nullable Termination termination;

  /** With early stopping it serves the step search, and takes the solution residual alone. */
  Observer(
      Residuals residuals,
      long budget,
      BooleanSupplier interrupted,
      @Nullable EarlyStopping earlyStopping) {
    this.residuals = residuals;
    this.budget = budget;
    this.interrupted = interrupted;
    this.earlyStopping = earlyStopping;
  }

  ConvergenceHistory watch(ConfiguredMethod configured) {
    Termination own = configured.run(budget, this);
    Termination reason =
        termination != null
            ? termination
            : interrupted.getAsBoolean() ? Termination.INTERRUPTED : own;
    return new ConvergenceHistory(
        configured.setting(),
        reason,
        List.copyOf(iterations),
        earlyStopping != null ? Double.NaN : objective.getAsDouble());
  }

  boolean hasSeenEnough() {
    return termination != null || interrupted.getAsBoolean();
  }

  /**
   * Takes the answer of a run that stopped by itself, which may be better than its last iterate.
   */
  void accept(Result solved) {
    if (termination == null && solved.rounds() <= budget) {
      double[][] points = residuals.gather(agent -> solved.x());
      double solution = residuals.solution(points);
      iterations.removeIf(
          earlier ->
              earlier.rounds() == solved.rounds() && earlier.number() == solved.iterations());
      iterations.add(
          new MeasuredIteration(
              solved.iterations(),
              solved.rounds(),
              solved.numbersSent(),
              solved.bitsSent(),
              (now() - began - observing) / 1e9,
              solution,
              solution,
              0,
              residuals.equality(points)));
      objective = solved::objective;
      termination =
          solution <= ConvergenceHistory.FINISH ? Termination.CONVERGED : Termination.SOLVED;
    }
  }

  @Override
  public void accept(Progress progress) {
    if (termination == null && progress.rounds() > budget) {
      termination = Termination.MAX_ROUNDS;
    } else if (termination == null) {
      long from = now();
      objective = progress::objective;
      Iteration iteration = read(progress, (from - began - observing) / 1e9);
      iterations.add(iteration);
      termination = terminationAfter(iteration);
      observing += now() - from;
    }
  }

  private Iteration read(Progress progress, double seconds) {
    double[][] points = residuals.gather(progress::localPoint);
    boolean full = earlyStopping == null;
    return new MeasuredIteration(
        progress.iteration(),
        progress.rounds(),
        progress.numbersSent(),
        progress.bitsSent(),
        seconds,
        residuals.solution(points),
        full ? residuals.solution(residuals.gather(progress::estimate)) : Double.NaN,
        full ? Residuals.consensus(points) : Double.NaN,
        full ? residuals.equality(points) : Double.NaN);
  }

  private @Nullable Termination terminationAfter(Iteration iteration) {
    finished = iteration.solutionResidual() <= ConvergenceHistory.FINISH ? finished + 1 : 0;
    if (finished == ConvergenceHistory.CONFIRMATIONS) {
      return Termination.CONVERGED;
    } else if (!(iteration.solutionResidual() < RUNAWAY)) {
      return Termination.DIVERGED;
    } else if (iteration.number() >= budget) { // A lone agent iterates without any round.
      return Termination.MAX_ROUNDS;
    }
    return earlyStopping == null ? null : earlyStopping.after(iteration);
  }

  /** The thread's own processor time is barely changed by other work on the machine. */
  static long now() {
    return THREADS.isCurrentThreadCpuTimeSupported()
        ? THREADS.getCurrentThreadCpuTime()
        : System.nanoTime();
  }
}
