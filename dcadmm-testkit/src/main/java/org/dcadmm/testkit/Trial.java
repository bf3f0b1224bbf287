package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Averaging;
import org.dcadmm.core.Settings;

/** A series of averages in one scenario, on the solver's engine. */
final class Trial {
  private final Rule rule;
  private final Scenario scenario;
  private final Averaging averaging;
  private int count;

  Trial(Rule rule, Scenario scenario, ConsensusStrategy strategy, long maxRounds) {
    this.rule = rule;
    this.scenario = scenario;
    Settings settings =
        Settings.defaults()
            .withConsensus(new Unobserved(strategy))
            .withDiameter(scenario.diameter())
            .withFaults(scenario.faults())
            .withSeed(scenario.seed())
            .withMaxRoundsPerAverage(maxRounds);
    averaging =
        rule.attempt(
            () -> Averaging.over(scenario.network(), scenario.dimension(), settings),
            "on {}, making the nodes",
            scenario);
  }

  /** Returns each agent's result. */
  double[][] average(Request request) {
    count++;
    return rule.attempt(
        () -> request.askOf(averaging), "on {}, average {}, {},", scenario, count, request);
  }

  void requireWithin(double allowed, Request request, double[][] results) {
    double error = request.worstError(results);
    rule.require(
        error <= allowed,
        "on {}, average {}, {}, gave {}. That is {} from the true {}, where {} is allowed",
        scenario,
        count,
        request,
        results,
        error,
        request.average(),
        allowed);
  }

  void requireIdentical(Request request, double[][] results) {
    rule.require(
        Arrays.stream(results).allMatch(result -> Arrays.equals(result, results[0])),
        "on {}, average {}, {}, gave {}, which are not identical",
        scenario,
        count,
        request,
        results);
  }

  /** Hides the promises about results from the engine, so that only S3's test fails for them. */
  private record Unobserved(ConsensusStrategy strategy) implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return strategy.node(context);
    }

    @Override
    public Set<Promise> promises() {
      Set<Promise> aboutLinks = EnumSet.of(Promise.SURVIVES_DELAY, Promise.SURVIVES_LOSS);
      aboutLinks.retainAll(strategy.promises());
      return aboutLinks;
    }

    @Override
    public String name() {
      return strategy.name();
    }
  }
}
