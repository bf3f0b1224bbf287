package org.dcadmm.core.internal.agent;

import java.util.Set;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Schedules;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.engine.FaultModel;

/**
 * What all agents of a run have in common.
 *
 * @param settings with every default filled in
 * @param certified the strategy for sums that must be right; the chosen one if it promises accuracy
 */
public record Plan(Settings settings, ConsensusStrategy certified) {
  private static final double PAPER_GAMMA = 10;
  private static final double PAPER_RATIO = 0.75;

  /** Fills in the defaults, and refuses a strategy that cannot stand the links. */
  public static Plan of(Settings given, int agents, int diameter) {
    FaultModel faults = FaultModel.parse(given.faults().toString());
    boolean paper = given.profile() == Profile.PAPER;
    Settings settings =
        given.withDiameter(diameter).withGamma(given.gamma().orElse(paper ? PAPER_GAMMA : 1));
    if (paper && given.schedule().isEmpty()) {
      settings = settings.withSchedule(Schedules.geometric(PAPER_RATIO));
    }
    if (given.maxRoundsPerAverage().isEmpty()) {
      // A ring, the slowest common network, needs about 8·n·D rounds for full precision.
      double budget = (10_000 + 100.0 * agents * diameter) * faults.slowdown();
      settings = settings.withMaxRoundsPerAverage((long) budget);
    }
    String usual =
        faults.isLossy()
            ? "loss-tolerant"
            : faults.isPerfect() ? (paper ? "epsilon" : "box") : "delay-tolerant";
    ConsensusStrategy strategy = given.consensus().orElseGet(() -> named(usual));
    requireSurvival(strategy, faults, given.faults());
    return new Plan(settings.withConsensus(strategy), certifiedBeside(strategy, faults));
  }

  public ConsensusStrategy strategy() {
    return settings.consensus().orElseThrow();
  }

  /** Refuses a strategy that does not promise to survive the faults, naming one that does. */
  public static void requireSurvival(ConsensusStrategy strategy, FaultModel model, Faults faults) {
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
              + ", and would give a wrong average. Use "
              + (model.isLossy() ? "'loss-tolerant'." : "'delay-tolerant' or 'loss-tolerant'."));
    }
  }

  private static ConsensusStrategy certifiedBeside(ConsensusStrategy strategy, FaultModel faults) {
    if (strategy.promises().contains(ConsensusStrategy.Promise.ACCURACY)) {
      return strategy;
    } else if (faults.isPerfect()) {
      return named("box");
    }
    boolean epochs = strategy.promises().contains(ConsensusStrategy.Promise.SURVIVES_LOSS);
    return named(epochs ? "loss-tolerant" : "delay-tolerant");
  }

  private static ConsensusStrategy named(String name) {
    return Plugins.discover().create(ConsensusStrategyProvider.class, name);
  }
}
