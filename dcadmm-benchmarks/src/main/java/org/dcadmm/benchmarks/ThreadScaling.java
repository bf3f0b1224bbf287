package org.dcadmm.benchmarks;

import java.util.Arrays;
import java.util.function.Supplier;
import org.dcadmm.core.Settings;

/** The plain logistic fit on one thread and on two, which must give the same bits. */
final class ThreadScaling {
  private static final int RUNS = 7;

  private ThreadScaling() {}

  static void run() {
    Classification data = Classification.named("plain");
    Supplier<double[]> onOne = () -> data.solve(Settings.defaults().withThreads(1)).x();
    Supplier<double[]> onTwo = () -> data.solve(Settings.defaults().withThreads(2)).x();
    Timed.median(RUNS, onTwo);
    Timed<double[]> one = Timed.median(RUNS, onOne);
    Timed<double[]> two = Timed.median(RUNS, onTwo);
    Out.line(
        "1 thread %.3f s, 2 threads %.3f s: %.2f times as fast; same bits: %b",
        one.wall(), two.wall(), one.wall() / two.wall(), Arrays.equals(one.value(), two.value()));
  }
}
