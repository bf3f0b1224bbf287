package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Averaging;
import org.dcadmm.core.Settings;

/** A series of averages or all-reduces in one scenario, on the solver's engine. */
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

  /** Returns the result, which must be right and the same at all agents. */
  Numbers reduce(Reduction reduction) {
    count++;
    double[][] results =
        rule.attempt(
            () -> reduction.askOf(averaging),
            "on {}, exchange {}, {},",
            scenario,
            count,
            reduction);
    requireIdentical(reduction, results);
    for (int j = 0; j < reduction.length(); j++) {
      rule.require(
          reduction.accepts(j, results[0][j]),
          "on {}, exchange {}, {}, gave {} in entry {}, which should be {}",
          scenario,
          count,
          reduction,
          results[0][j],
          j,
          reduction.expected(j));
    }
    return new Numbers(results[0], reduction.length());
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

  void requireIdentical(Object request, double[][] results) {
    rule.require(
        Arrays.stream(results).allMatch(result -> Arrays.equals(result, results[0])),
        "on {}, average {}, {}, gave {}, which are not identical",
        scenario,
        count,
        request,
        results);
  }

  /**
   * Hides the promises about results from the engine, so that only S3's test fails for them. The
   * others decide how a node is called.
   */
  private record Unobserved(ConsensusStrategy strategy) implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return strategy.node(context);
    }

    @Override
    public Set<Promise> promises() {
      Set<Promise> shown = EnumSet.of(Promise.SURVIVES_DELAY, Promise.SURVIVES_LOSS, Promise.EXACT);
      shown.retainAll(strategy.promises());
      return shown;
    }

    @Override
    public String name() {
      return strategy.name();
    }
  }
}
