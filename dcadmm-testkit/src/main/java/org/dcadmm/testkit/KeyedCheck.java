package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * Tries reductions by key as the solver uses them: on a problem in which each agent uses two
 * variables.
 */
final class KeyedCheck {
  private static final int AGENTS = 32;

  private KeyedCheck() {}

  /**
   * Each agent pulls its variable and the next towards a reading, so the answer is a mean of two.
   */
  static void require(Rule rule, ConsensusStrategy strategy) {
    List<Agent> agents =
        IntStream.range(0, AGENTS)
            .mapToObj(
                i ->
                    Agent.named("agent-" + i)
                        .using("x" + (i + 1), "x" + ((i + 1) % AGENTS + 1))
                        .minimising(
                            Objectives.quadratic(
                                Matrix.identity(2), new double[] {-Math.sin(i), -Math.sin(i)}, 0))
                        .within(Sets.box(2, -0.5, 0.5)))
            .toList();
    double[] answer =
        IntStream.range(0, AGENTS)
            .mapToDouble(
                j ->
                    Math.max(
                        -0.5,
                        Math.min(0.5, (Math.sin(j) + Math.sin((j + AGENTS - 1) % AGENTS)) / 2)))
            .toArray();
    String faults =
        strategy.promises().contains(ConsensusStrategy.Promise.SURVIVES_LOSS)
            ? "loss=0.2,delay=1,duplicate=0.2"
            : strategy.promises().contains(ConsensusStrategy.Promise.SURVIVES_DELAY)
                ? "delay=2"
                : "none";
    Settings settings =
        Settings.defaults().withConsensus(strategy).withProfile(Profile.NEWTON).withThreads(1);
    for (Network network : List.of(Network.star(AGENTS), Network.exponential(AGENTS))) {
      Function<String, Result> solve =
          links ->
              rule.attempt(
                  () ->
                      Solver.with(settings.withFaults(Faults.parse(links)))
                          .solve(Problem.of(AGENTS, agents), network),
                  "with the faults {}, reducing by key",
                  links);
      Result result = solve.apply("none");
      rule.require(
          result.methodReason().contains("only the variables")
              && Vectors.distance(result.x(), answer) <= 1e-6,
          "reductions by key did not lead to the answer {}, but to {}",
          answer,
          result);
      rule.require(
          Arrays.equals(solve.apply(faults).x(), result.x()),
          "reductions by key gave other bits with the faults {}",
          faults);
    }
  }
}
