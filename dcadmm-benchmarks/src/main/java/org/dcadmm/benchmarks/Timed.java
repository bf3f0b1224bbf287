package org.dcadmm.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * A result and what it took.
 *
 * @param cpu seconds of the whole process, so the collector and the compiler count too
 * @param wall seconds by the clock
 */
record Timed<T>(T value, double cpu, double wall) {
  static <T> Timed<T> of(Supplier<T> work) {
    double cpu = processSeconds();
    long began = System.nanoTime();
    T value = work.get();
    return new Timed<>(value, processSeconds() - cpu, (System.nanoTime() - began) / 1e9);
  }

  /** Returns the run of median duration. */
  static <T> Timed<T> median(int runs, Supplier<T> work) {
    return medianOf(runs, () -> of(work));
  }

  static <T> Timed<T> medianOf(int runs, Supplier<Timed<T>> work) {
    List<Timed<T>> all = new ArrayList<>();
    while (all.size() < runs) {
      all.add(work.get());
    }
    all.sort(Comparator.comparingDouble(Timed::wall));
    return all.get(runs / 2);
  }

  /** The system counts these in steps of 10 ms. */
  static double processSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }

  /** A finer clock, for short work that stays on the calling thread. */
  static double threadSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
