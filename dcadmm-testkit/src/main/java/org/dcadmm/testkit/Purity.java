package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Phaser;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Checks that a call changes no input and gives the same bits in any order and on any thread. */
final class Purity {
  private static final int THREADS = 4;

  private final Rule rule;
  private final String name;
  private final UnaryOperator<double[]> call;
  private final List<double[]> inputs;

  private Purity(Rule rule, String name, UnaryOperator<double[]> call, List<double[]> inputs) {
    this.rule = rule;
    this.name = name;
    this.call = call;
    this.inputs = inputs;
  }

  static void check(Rule rule, String name, UnaryOperator<double[]> call, List<double[]> inputs) {
    new Purity(rule, name, call, inputs).check();
  }

  private void check() {
    // Threads go first, so that they meet in whatever is initialised lazily.
    List<double[][]> together = passesOnThreads();
    double[][] alone = pass(0);
    requireSame(alone, pass(inputs.size() / 3), "when it is called again");
    together.forEach(results -> requireSame(alone, results, "when several threads call it"));
  }

  private List<double[][]> passesOnThreads() {
    Phaser ready = new Phaser(THREADS);
    List<CompletableFuture<double[][]>> passes = new ArrayList<>();
    for (int t = 0; t < THREADS; t++) {
      int first = t * inputs.size() / THREADS;
      Supplier<double[][]> work =
          () -> {
            ready.arriveAndAwaitAdvance();
            return pass(first);
          };
      passes.add(
          CompletableFuture.supplyAsync(work, task -> new Thread(task, "dcadmm-testkit").start()));
    }
    try {
      CompletableFuture.allOf(passes.toArray(new CompletableFuture<?>[0])).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof AssertionError failure ? failure : new AssertionError(e);
    }
    return passes.stream().map(CompletableFuture::join).toList();
  }

  /** Calls once with each input, going round from the given one. */
  private double[][] pass(int first) {
    double[][] results = new double[inputs.size()][];
    for (int k = 0; k < results.length; k++) {
      int i = (first + k) % results.length;
      double[] input = inputs.get(i);
      double[] lent = input.clone();
      results[i] = rule.attempt(() -> call.apply(lent).clone(), "{} at {}", name, input);
      rule.require(
          Arrays.equals(lent, input), "{} changed its input from {} to {}", name, input, lent);
    }
    return results;
  }

  private void requireSame(double[][] expected, double[][] actual, String when) {
    for (int i = 0; i < expected.length; i++) {
      rule.require(
          Arrays.equals(expected[i], actual[i]),
          "{} at {} gives {}, but {} {}",
          name,
          inputs.get(i),
          expected[i],
          actual[i],
          when);
    }
  }
}
