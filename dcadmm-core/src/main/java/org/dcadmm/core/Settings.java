package org.dcadmm.core;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceSchedule;
import org.jspecify.annotations.Nullable;

/** How to solve. Immutable, and checked as it is built. The defaults need no tuning. */
public final class Settings {
  private Profile profile = Profile.AUTO;
  private double tolerance = 1e-6;
  private int maxIterations = 1_000_000;
  private @Nullable Duration timeLimit;
  private @Nullable Double gamma;
  private @Nullable ToleranceSchedule schedule;
  private @Nullable ConsensusStrategy consensus;
  private Metric metric = Metric.AUTO;
  private @Nullable Double localTolerance;
  private @Nullable Integer diameter;
  private @Nullable Long maxRoundsPerAverage;
  private Faults faults = Faults.none();
  private int threads = Runtime.getRuntime().availableProcessors();
  private long seed = 1;
  private boolean strict;

  private Settings() {}

  /** Returns the {@code auto} profile with a tolerance of 1e-6. */
  public static Settings defaults() {
    return new Settings();
  }

  /** Chooses the profile. */
  public Settings withProfile(Profile value) {
    return with(copy -> copy.profile = value);
  }

  /** Sets the relative accuracy that counts as solved. With 0, the run goes on to a limit. */
  public Settings withTolerance(double value) {
    require(value >= 0 && value < 1, "tolerance", value, "a number from 0 to less than 1");
    return with(copy -> copy.tolerance = value);
  }

  /** Limits the iterations; by default to a million. */
  public Settings withMaxIterations(int value) {
    require(value >= 1, "iteration limit", value, "at least 1");
    return with(copy -> copy.maxIterations = value);
  }

  /** Limits the time; by default there is no limit. */
  public Settings withTimeLimit(Duration value) {
    require(!value.isNegative() && !value.isZero(), "time limit", value, "a positive time");
    return with(copy -> copy.timeLimit = value);
  }

  /**
   * Sets the penalty γ. In {@code paper} it is fixed, by default at 10. In {@code admm} it is the
   * starting multiple of the learned metric, by default 1.
   */
  public Settings withGamma(double value) {
    require(value > 0 && Double.isFinite(value), "penalty gamma", value, "a positive number");
    return with(copy -> copy.gamma = value);
  }

  /**
   * Sets the accuracy of each average. The default in {@code paper} is 0.75^k. In {@code admm} a
   * schedule is a further cap on the relative tolerance.
   */
  public Settings withSchedule(ToleranceSchedule value) {
    return with(copy -> copy.schedule = value);
  }

  /**
   * Chooses how agents average. The default is {@code tree}. In {@code paper} it is {@code epsilon}
   * or, over faulty links, {@code delay-tolerant} or {@code loss-tolerant}.
   */
  public Settings withConsensus(ConsensusStrategy value) {
    return with(copy -> copy.consensus = value);
  }

  /** Restricts the metric that {@code admm} learns. */
  public Settings withMetric(Metric value) {
    return with(copy -> copy.metric = value);
  }

  /**
   * Stops {@code paper}'s FISTA at a fixed residual, which caps the accuracy; by default it
   * tightens.
   */
  public Settings withLocalTolerance(double value) {
    require(value > 0 && Double.isFinite(value), "local tolerance", value, "a positive number");
    return with(copy -> copy.localTolerance = value);
  }

  /** Gives the agents an upper bound on the diameter, in place of the network's own. */
  public Settings withDiameter(int value) {
    require(value >= 0, "diameter bound", value, "at least the network's diameter");
    return with(copy -> copy.diameter = value);
  }

  /** Limits the rounds of one average. The default grows with the network and its faults. */
  public Settings withMaxRoundsPerAverage(long value) {
    require(value >= 1, "round limit", value, "at least 1");
    return with(copy -> copy.maxRoundsPerAverage = value);
  }

  /** Simulates imperfect links. */
  public Settings withFaults(Faults value) {
    return with(copy -> copy.faults = value);
  }

  /**
   * Sets the number of threads; by default, one for each core. The result does not depend on it.
   */
  public Settings withThreads(int value) {
    require(value >= 1 && value <= 4096, "thread count", value, "a number from 1 to 4096");
    return with(copy -> copy.threads = value);
  }

  /** Seeds the faults and the spot checks; by default with 1. */
  public Settings withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** Refuses, if true, any run that the convergence theorem (Theorem 3) does not cover. */
  public Settings withStrict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** Returns the profile. */
  public Profile profile() {
    return profile;
  }

  /** Returns the relative accuracy that counts as solved. */
  public double tolerance() {
    return tolerance;
  }

  /** Returns the limit on iterations. */
  public int maxIterations() {
    return maxIterations;
  }

  /** Returns the limit on time. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }

  /** Returns the penalty, if set. */
  public OptionalDouble gamma() {
    return gamma == null ? OptionalDouble.empty() : OptionalDouble.of(gamma);
  }

  /** Returns the schedule, if set. */
  public Optional<ToleranceSchedule> schedule() {
    return Optional.ofNullable(schedule);
  }

  /** Returns the consensus strategy, if set. */
  public Optional<ConsensusStrategy> consensus() {
    return Optional.ofNullable(consensus);
  }

  /** Returns the restriction on the metric. */
  public Metric metric() {
    return metric;
  }

  /** Returns FISTA's fixed tolerance, if set. */
  public OptionalDouble localTolerance() {
    return localTolerance == null ? OptionalDouble.empty() : OptionalDouble.of(localTolerance);
  }

  /** Returns the bound on the diameter, if set. */
  public OptionalInt diameter() {
    return diameter == null ? OptionalInt.empty() : OptionalInt.of(diameter);
  }

  /** Returns the limit on the rounds of one average, if set. */
  public OptionalLong maxRoundsPerAverage() {
    return maxRoundsPerAverage == null
        ? OptionalLong.empty()
        : OptionalLong.of(maxRoundsPerAverage);
  }

  /** Returns the simulated faults. */
  public Faults faults() {
    return faults;
  }

  /** Returns the number of threads. */
  public int threads() {
    return threads;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns whether runs outside Theorem 3 are refused. */
  public boolean strict() {
    return strict;
  }

  private Settings with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.profile = profile;
    copy.tolerance = tolerance;
    copy.maxIterations = maxIterations;
    copy.timeLimit = timeLimit;
    copy.gamma = gamma;
    copy.schedule = schedule;
    copy.consensus = consensus;
    copy.metric = metric;
    copy.localTolerance = localTolerance;
    copy.diameter = diameter;
    copy.maxRoundsPerAverage = maxRoundsPerAverage;
    copy.faults = faults;
    copy.threads = threads;
    copy.seed = seed;
    copy.strict = strict;
    change.accept(copy);
    return copy;
  }

  private static void require(boolean holds, String name, Object value, String wanted) {
    if (!holds) {
      throw new InvalidInputException("The " + name + " is " + value + ". Give " + wanted + ".");
    }
  }
}
