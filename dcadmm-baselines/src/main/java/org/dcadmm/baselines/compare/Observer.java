package org.dcadmm.baselines.compare;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.jspecify.annotations.Nullable;

/** Takes the readings of one run, off the clock, and decides when it has gone far enough. */
final class Observer implements Consumer<Progress> {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final double RUNAWAY = 1e12;

  private final Residuals residuals;
  private final long budget;
  private final BooleanSupplier interrupted;
  private final @Nullable TrialJudge judge;
  private final List<Reading> readings = new ArrayList<>();
  private final long began = now();
  private long observing;
  private int finished;
  private DoubleSupplier objective = () -> Double.NaN;
  private @Nullable Ending verdict;

  /** With a judge it is a trial, which takes the solution residual alone and can be abandoned. */
  Observer(
      Residuals residuals, long budget, BooleanSupplier interrupted, @Nullable TrialJudge judge) {
    this.residuals = residuals;
    this.budget = budget;
    this.interrupted = interrupted;
    this.judge = judge;
  }

  Curve watch(Contestant contestant) {
    Ending own = contestant.run(budget, this);
    Ending ending =
        verdict != null ? verdict : interrupted.getAsBoolean() ? Ending.INTERRUPTED : own;
    return new Curve(
        contestant.setting(),
        ending,
        readings,
        judge != null ? Double.NaN : objective.getAsDouble());
  }

  boolean hasSeenEnough() {
    return verdict != null || interrupted.getAsBoolean();
  }

  /**
   * Takes the answer of a run that stopped by itself, which may be better than its last iterate.
   */
  void accept(Result solved) {
    if (verdict == null && solved.rounds() <= budget) {
      double[][] points = residuals.gather(agent -> solved.x());
      double solution = residuals.solution(points);
      readings.removeIf(
          earlier ->
              earlier.rounds() == solved.rounds() && earlier.iteration() == solved.iterations());
      readings.add(
          new Reading(
              solved.iterations(),
              solved.rounds(),
              solved.numbersSent(),
              (now() - began - observing) / 1e9,
              solution,
              solution,
              0,
              residuals.equality(points)));
      objective = solved::objective;
      verdict = solution <= Curve.FINISH ? Ending.CONVERGED : Ending.SOLVED;
    }
  }

  @Override
  public void accept(Progress progress) {
    if (verdict == null && progress.rounds() > budget) {
      verdict = Ending.MAX_ROUNDS;
    } else if (verdict == null) {
      long from = now();
      objective = progress::objective;
      Reading reading = read(progress, (from - began - observing) / 1e9);
      readings.add(reading);
      verdict = verdictOn(reading);
      observing += now() - from;
    }
  }

  private Reading read(Progress progress, double seconds) {
    double[][] points = residuals.gather(progress::localPoint);
    boolean full = judge == null;
    return new Reading(
        progress.iteration(),
        progress.rounds(),
        progress.numbersSent(),
        seconds,
        residuals.solution(points),
        full ? residuals.solution(residuals.gather(progress::estimate)) : Double.NaN,
        full ? Residuals.consensus(points) : Double.NaN,
        full ? residuals.equality(points) : Double.NaN);
  }

  private @Nullable Ending verdictOn(Reading reading) {
    finished = reading.solution() <= Curve.FINISH ? finished + 1 : 0;
    if (finished == Curve.CONFIRMATIONS) {
      return Ending.CONVERGED;
    } else if (!(reading.solution() < RUNAWAY)) {
      return Ending.DIVERGED;
    } else if (reading.iteration() >= budget) { // A lone agent iterates without any round.
      return Ending.MAX_ROUNDS;
    }
    return judge == null ? null : judge.verdictOn(reading);
  }

  /** The thread's own processor time is barely changed by other work on the machine. */
  private static long now() {
    return THREADS.isCurrentThreadCpuTimeSupported()
        ? THREADS.getCurrentThreadCpuTime()
        : System.nanoTime();
  }
}
