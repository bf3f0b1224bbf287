package org.dcadmm.core.internal.runtime;

import java.util.function.Function;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.internal.comm.Agents;

/**
 * What all agents learn of each other's problems in their first exchange. It holds sums of flags
 * where the strategy is exact, so that a masked one hides them.
 */
record Survey(boolean declaresPrivate) {

  static Survey run(Problem problem, Agents<Integer> agents) {
    Function<Integer, double[]> flags = k -> flags(problem, problem.agents().get(k));
    double[] counts = agents.collectives().isExact() ? agents.sums(flags) : agents.maxima(flags);
    for (int c = 0; c < problem.couplings().size(); c++) {
      requireContribution(problem.couplings().get(c), counts[1 + c] > 0);
    }
    return new Survey(counts[0] > 0);
  }

  static void requireContribution(Coupling coupling, boolean any) {
    if (!any) {
      throw new InvalidInputException(
          "No agent contributes to the coupling '"
              + coupling.name()
              + "'. Name it under 'contributes' in some agent, or remove it.");
    }
  }

  private static double[] flags(Problem problem, Agent agent) {
    Stream<Boolean> own = Stream.of(!agent.privateVariables().isEmpty());
    Stream<Boolean> contributes =
        problem.couplings().stream()
            .map(coupling -> agent.contributions().containsKey(coupling.name()));
    return Stream.concat(own, contributes).mapToDouble(flag -> flag ? 1 : 0).toArray();
  }
}
