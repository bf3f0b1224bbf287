package org.dcadmm.core.internal.runtime;

import java.util.List;
import java.util.Set;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Schedules;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Contacts;
import org.dcadmm.core.internal.graph.FaultModel;

/**
 * The settings of a run.
 *
 * @param given those that the user gave
 * @param settings the same, with every default filled in
 */
public record Plan(Settings given, Settings settings) {
  private static final double PAPER_GAMMA = 10;
  private static final double PAPER_RATIO = 0.75;

  /** Fills in the defaults, and refuses a strategy that cannot stand the links. */
  public static Plan of(Settings given, int agents, int diameter) {
    FaultModel faults = Contacts.model(given.faults());
    boolean paper = given.profile() == Profile.PAPER;
    Settings settings =
        given.withDiameter(diameter).withGamma(given.gamma().orElse(paper ? PAPER_GAMMA : 1));
    if (paper && given.schedule().isEmpty()) {
      settings = settings.withSchedule(Schedules.geometric(PAPER_RATIO));
    }
    if (given.maxRoundsPerAverage().isEmpty()) {
      // A ring, the slowest common network, needs about 8·n·D rounds for full precision.
      settings =
          settings.withMaxRoundsPerAverage(
              (long) ((10_000 + 100.0 * agents * diameter) * faults.slowdown()));
    }
    String forPaper =
        faults.isLossy() ? "loss-tolerant" : faults.isPerfect() ? "epsilon" : "delay-tolerant";
    ConsensusStrategy strategy =
        given.consensus().orElseGet(() -> Collectives.named(paper ? forPaper : "tree"));
    requireSurvival(strategy, faults, given.faults());
    return new Plan(given, settings.withConsensus(strategy));
  }

  /** Returns settings with the method and the strategy of a checkpoint, unless they name others. */
  public static Settings resuming(Settings given, Checkpoint checkpoint) {
    boolean paper = given.profile() == Profile.AUTO && checkpoint.method() == Profile.PAPER;
    Settings settings = paper ? given.withProfile(Profile.PAPER) : given;
    if (given.consensus().isPresent()) {
      return settings;
    }
    boolean sameMethod = given.profile() == Profile.AUTO || given.profile() == checkpoint.method();
    try {
      ConsensusStrategy strategy = Collectives.named(checkpoint.label(Checkpoint.STRATEGY));
      requireSurvival(strategy, Contacts.model(given.faults()), given.faults());
      // A run that was masked stays so under another profile.
      return sameMethod || strategy.promises().contains(ConsensusStrategy.Promise.MASKED)
          ? settings.withConsensus(strategy)
          : settings;
    } catch (InvalidInputException notAvailable) {
      return settings;
    }
  }

  public ConsensusStrategy strategy() {
    return settings.consensus().orElseThrow();
  }

  /**
   * Returns what shapes a method's own state, so that one saved under other settings is not read.
   */
  String revision(Profile method) {
    return List.of(
            method == Profile.NEWTON ? 2 : 1,
            method,
            strategy().name(),
            settings.gamma(),
            settings.metric(),
            settings.schedule().map(ToleranceSchedule::name),
            settings.localTolerance())
        .toString();
  }

  private static void requireSurvival(ConsensusStrategy strategy, FaultModel model, Faults faults) {
    Set<ConsensusStrategy.Promise> promises = strategy.promises();
    boolean survives =
        model.isPerfect()
            || promises.contains(ConsensusStrategy.Promise.SURVIVES_LOSS)
            || (!model.isLossy() && promises.contains(ConsensusStrategy.Promise.SURVIVES_DELAY));
    if (!survives) {
      throw new InvalidInputException(
          "The consensus strategy '"
              + strategy.name()
              + "' cannot stand links with "
              + faults
              + ", and would give a wrong average. Use 'tree'"
              + (model.isLossy()
                  ? " or 'loss-tolerant'."
                  : ", 'delay-tolerant' or 'loss-tolerant'."));
    }
  }
}
