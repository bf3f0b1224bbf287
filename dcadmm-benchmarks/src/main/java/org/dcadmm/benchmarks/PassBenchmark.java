package org.dcadmm.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.dcadmm.api.Objective;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Passes over 1e6 × 50 numbers on one thread, beside merely adding them up. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"--add-modules=jdk.incubator.vector", "-Xms2g"})
public class PassBenchmark {
  private final Classification data = Classification.named("plain");
  private final List<Objective> losses =
      data.problem().agents().stream().map(agent -> agent.objectives().get(0)).toList();
  private final double[] x = new SplittableRandom(1).doubles(data.features(), -0.5, 0.5).toArray();
  private final double[] gradient = new double[x.length];
  private final double[] hessian = new double[x.length * x.length];

  /** The logistic loss and its gradient. */
  @Benchmark
  public double lossAndGradient() {
    double loss = 0;
    for (Objective part : losses) {
      loss += part.gradient().orElseThrow().evaluate(x, gradient);
    }
    return loss;
  }

  /** The logistic loss's Hessian. */
  @Benchmark
  public double[] hessian() {
    losses.forEach(part -> part.hessian().orElseThrow().full(x, hessian));
    return hessian;
  }

  /** The sum of the same memory, in enough separate sums that memory sets the pace. */
  @Benchmark
  public double sum() {
    double even = 0;
    double odd = 0;
    for (Classification.Shard shard : data.shards()) {
      double[] a = shard.features().values();
      for (int k = 0; k <= a.length - 8; k += 8) {
        even += (a[k] + a[k + 1]) + (a[k + 2] + a[k + 3]);
        odd += (a[k + 4] + a[k + 5]) + (a[k + 6] + a[k + 7]);
      }
    }
    return even + odd;
  }
}
