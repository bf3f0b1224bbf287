package org.dcadmm.cli;

import java.time.Duration;
import java.util.function.BiFunction;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceScheduleProvider;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.output.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that become {@link Settings}. One that is not given keeps the library's default. */
final class SolverOptions {
  private static final double MAX_SECONDS = 1e9;

  @Option(
      names = "--tol",
      paramLabel = "T",
      order = 30,
      description =
          "The relative accuracy that counts as solved; 0 runs to a limit. Default: 1e-6.")
  private @Nullable Double tolerance;

  @Option(
      names = "--max-iterations",
      paramLabel = "K",
      order = 31,
      description = "Stop after K iterations. Default: 1000000.")
  private @Nullable Integer maxIterations;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      order = 32,
      description = "Stop after solving for this long.")
  private @Nullable Double seconds;

  @Option(
      names = "--profile",
      paramLabel = "auto|newton|admm|paper",
      order = 33,
      description =
          "newton takes second-order steps; admm tunes itself and takes any plug-in; auto chooses between them; paper is the published algorithm. Default: auto.")
  private @Nullable Profile profile;

  @Option(
      names = "--gamma",
      paramLabel = "G",
      order = 34,
      description =
          "The penalty: fixed in paper (10), a starting value in admm (1). With it, auto runs admm.")
  private @Nullable Double gamma;

  @Option(
      names = "--schedule",
      paramLabel = "S",
      order = 35,
      description =
          "The accuracy of each average: constant:0.01, polynomial:2.1, geometric:0.75 (paper's default), factorial:0.9, or a plug-in. With it, auto runs admm.")
  private @Nullable String schedule;

  @Option(
      names = "--consensus",
      paramLabel = "NAME",
      order = 36,
      description =
          "How agents average: tree (the default), epsilon (paper's), masked, box, quantised:bits=4, exact-ratio, delay-tolerant, loss-tolerant, weight-balancing, or a plug-in. Newton steps need an exact one: tree or masked.")
  private @Nullable String consensus;

  @Option(
      names = "--metric",
      paramLabel = "auto|full|diagonal",
      order = 37,
      description =
          "How much curvature agents share in admm; diagonal reveals least. With full or diagonal, auto runs admm. Default: auto.")
  private @Nullable Metric metric;

  @Option(
      names = "--local-tolerance",
      paramLabel = "T",
      order = 38,
      description = "Stop local solves at a fixed residual; profile paper only.")
  private @Nullable Double localTolerance;

  boolean hasTolerance() {
    return tolerance != null;
  }

  @Option(
      names = "--strict",
      order = 39,
      description = "Refuse a run that paper's convergence theorem does not cover.")
  private boolean strict;

  @Option(
      names = "--diameter",
      paramLabel = "D",
      order = 12,
      description = "Give the agents this upper bound in place of the network's diameter.")
  private @Nullable Integer diameter;

  @Mixin FaultOptions faultOptions = new FaultOptions();

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 40,
      description = "Use N threads, not one for each core. The result stays the same.")
  private @Nullable Integer threads;

  @Option(
      names = "--seed",
      paramLabel = "S",
      order = 41,
      description = "Seed random networks, faults and spot checks. Default: 1.")
  private @Nullable Long seed;

  Settings settings(Plugins plugins) {
    Settings settings = Settings.defaults().withStrict(strict);
    settings = apply(settings, "--profile", profile, Settings::withProfile);
    if (settings.profile() != Profile.AUTO) {
      requireProfile(settings, Profile.ADMM, "--metric", metric);
    }
    if (settings.profile() == Profile.NEWTON) {
      requireProfile(settings, Profile.ADMM, "--gamma", gamma);
      requireProfile(settings, Profile.ADMM, "--schedule", schedule);
    }
    requireProfile(settings, Profile.PAPER, "--local-tolerance", localTolerance);
    settings = apply(settings, "--tol", tolerance, Settings::withTolerance);
    settings = apply(settings, "--max-iterations", maxIterations, Settings::withMaxIterations);
    settings =
        apply(
            settings,
            "--time-limit",
            seconds,
            (base, limit) -> base.withTimeLimit(duration(limit)));
    settings = apply(settings, "--gamma", gamma, Settings::withGamma);
    settings =
        apply(
            settings,
            "--schedule",
            schedule,
            (base, name) ->
                base.withSchedule(plugins.create(ToleranceScheduleProvider.class, name)));
    settings =
        apply(
            settings,
            "--consensus",
            consensus,
            (base, name) ->
                base.withConsensus(plugins.create(ConsensusStrategyProvider.class, name)));
    settings = apply(settings, "--metric", metric, Settings::withMetric);
    settings = apply(settings, "--local-tolerance", localTolerance, Settings::withLocalTolerance);
    settings = apply(settings, "--diameter", diameter, Settings::withDiameter);
    settings = settings.withFaults(faultOptions.faults());
    settings = apply(settings, "--threads", threads, Settings::withThreads);
    return apply(settings, "--seed", seed, Settings::withSeed);
  }

  private static <T> Settings apply(
      Settings base, String option, @Nullable T value, BiFunction<Settings, T, Settings> change) {
    try {
      return value == null ? base : change.apply(base, value);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(option + ": " + e.getMessage(), e);
    }
  }

  private static void requireProfile(
      Settings settings, Profile needed, String option, @Nullable Object value) {
    if (value != null && settings.profile() != needed) {
      throw new InvalidInputException(
          option
              + " has no effect in the "
              + Text.word(settings.profile())
              + " profile. Leave it out, or use --profile "
              + Text.word(needed)
              + ".");
    }
  }

  private static Duration duration(double seconds) {
    if (seconds <= 0 || seconds > MAX_SECONDS) {
      throw new InvalidInputException(
          "The time limit is " + seconds + ". Give a positive number of seconds, up to 1e9.");
    }
    return Duration.ofNanos((long) Math.ceil(seconds * 1e9));
  }
}
