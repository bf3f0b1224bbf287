package org.dcadmm.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;

/** Seeded data for minimising Σ log(1 + exp(−y·aᵀx)) + θ‖x‖₁, in ten shards. */
record Classification(List<Shard> shards, double theta) {
  static final List<String> KINDS = List.of("plain", "correlated", "sparse");

  private static final int SHARDS = 10;
  private static final int DENSE_FEATURES = 50;
  private static final int ENTRIES_PER_SPARSE_ROW = 50;

  /** One agent's rows, with labels of ±1. */
  record Shard(Matrix features, Matrix labels) {
    double label(int row) {
      return labels.values()[row];
    }
  }

  static Classification named(String kind) {
    return switch (kind) {
      case "plain" -> dense(1_000_000, 0, 0);
      case "correlated" -> dense(200_000, 0.95, 3);
      case "sparse" -> sparse(20_000);
      default ->
          throw new InvalidInputException(
              "There is no data '" + kind + "'. Use one of " + KINDS + ".");
    };
  }

  /** Normal features, each correlated with the one before, whose units span so many decades. */
  static Classification dense(int samples, double correlation, double decades) {
    SplittableRandom random = new SplittableRandom(1);
    int p = DENSE_FEATURES;
    double[] units = new double[p];
    double[] truth = new double[p];
    Arrays.setAll(units, j -> StrictMath.pow(10, decades * (random.nextDouble() - 0.5)));
    Arrays.setAll(truth, j -> j % 2 * random.nextGaussian() / 2 / units[j]);
    double fresh = Math.sqrt(1 - correlation * correlation);
    List<Shard> shards = new ArrayList<>();
    while (shards.size() < SHARDS) {
      double[] values = new double[samples / SHARDS * p];
      double last = 0;
      for (int k = 0; k < values.length; k++) {
        last =
            k % p == 0 ? random.nextGaussian() : correlation * last + fresh * random.nextGaussian();
        values[k] = last * units[k % p];
      }
      shards.add(labelled(Matrix.dense(samples / SHARDS, p, values), truth, random));
    }
    return new Classification(shards, samples / 1000.0);
  }

  /** Twice as many samples as features, so 100 nonzeros for each feature. */
  static Classification sparse(int features) {
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = new double[features];
    Arrays.setAll(truth, j -> j % 10 == 0 ? random.nextGaussian() : 0);
    int rows = 2 * features / SHARDS;
    List<Shard> shards = new ArrayList<>();
    while (shards.size() < SHARDS) {
      Matrix.Builder builder = Matrix.builder(rows, features);
      for (int k = 0; k < rows * ENTRIES_PER_SPARSE_ROW; k++) {
        builder.add(k / ENTRIES_PER_SPARSE_ROW, random.nextInt(features), random.nextGaussian());
      }
      shards.add(labelled(builder.build(), truth, random));
    }
    return new Classification(shards, 8);
  }

  private static Shard labelled(Matrix a, double[] truth, SplittableRandom random) {
    double[] labels = new double[a.rows()];
    Arrays.setAll(
        labels,
        r -> random.nextDouble() * (1 + StrictMath.exp(-a.rowTimes(r, truth))) < 1 ? 1 : -1);
    return new Shard(a, Matrix.dense(labels.length, 1, labels));
  }

  int features() {
    return shards.get(0).features().columns();
  }

  int samples() {
    return shards.stream().mapToInt(shard -> shard.features().rows()).sum();
  }

  /** Gives each shard to an agent. */
  Problem problem() {
    List<Agent> agents = new ArrayList<>();
    for (Shard shard : shards) {
      Objective loss = Objectives.logistic(shard.features(), shard.labels().values());
      agents.add(Agent.named("shard " + agents.size()).minimising(loss));
    }
    return Problem.of(features(), agents).minimising(Objectives.l1(features(), theta));
  }

  Result solve(Settings settings) {
    return Solver.with(settings).solve(problem(), Network.exponential(shards.size()));
  }
}
