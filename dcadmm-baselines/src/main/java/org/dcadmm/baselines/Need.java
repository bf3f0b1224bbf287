package org.dcadmm.baselines;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;

/** A condition that a method puts on the problem or the network. */
enum Need {
  COMMON_X(
      "It needs one x that is common to all agents, and this problem has couplings, private variables or agents that use only some variables.",
      (problem, network) ->
          problem.couplings().isEmpty()
              && problem.dimension() == problem.sharedDimension()
              && problem.agents().stream().allMatch(agent -> agent.uses().isEmpty())),
  UNDIRECTED(
      "It needs an undirected network, and some link here has no reverse.",
      (problem, network) -> network.isUndirected()),
  NEIGHBOURS("It needs at least two agents.", (problem, network) -> network.size() > 1),
  KNOWN_SPECTRUM(
      "It needs the spectrum of the network, which is found for at most 2000 agents.",
      (problem, network) -> network.size() <= 2000),
  NO_ROWS(
      "It cannot handle linear constraints.",
      (problem, network) -> rows(problem).findAny().isEmpty()),
  EQUALITIES(
      "It handles linear equalities, but not inequalities.",
      (problem, network) -> rows(problem).allMatch(Need::areEqualities)),
  NO_PRIVATE_SETS(
      "It cannot handle a set that only some agent knows.",
      (problem, network) -> problem.agents().stream().allMatch(agent -> agent.sets().isEmpty())),
  NO_SHARED_SETS(
      "It cannot handle sets or bounds.", (problem, network) -> problem.sharedSets().isEmpty()),
  SMOOTH(
      "It needs a differentiable cost, and some term here has a kink.",
      (problem, network) -> terms(problem).allMatch(Need::isSmooth));

  private final String reason;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
  private final BiPredicate<Problem, Network> isMet;

  Need(String reason, BiPredicate<Problem, Network> isMet) {
    this.reason = reason;
    this.isMet = isMet;
  }

  /** Returns the reason why the need is not met, if it is not. */
  Optional<String> refusal(Problem problem, Network network) {
    return isMet.test(problem, network) ? Optional.empty() : Optional.of(reason);
  }

  private static Stream<Rows> rows(Problem problem) {
    return problem.agents().stream()
        .flatMap(agent -> agent.rows().stream())
        .filter(rows -> rows.size() > 0);
  }

  private static boolean areEqualities(Rows rows) {
    return IntStream.range(0, rows.size()).allMatch(r -> rows.lower(r) == rows.upper(r));
  }

  private static Stream<Objective> terms(Problem problem) {
    return Stream.concat(
        problem.sharedObjectives().stream(),
        problem.agents().stream().flatMap(agent -> agent.objectives().stream()));
  }

  private static boolean isSmooth(Objective term) {
    return term.l1Weights()
        .map(weights -> Arrays.stream(weights).allMatch(weight -> weight == 0))
        .orElseGet(() -> term.gradient().isPresent() || term.quadratic().isPresent());
  }
}
