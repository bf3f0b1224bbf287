package org.dcadmm.core.internal.runtime;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.Capabilities;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.CentredLoss;
import org.dcadmm.core.internal.model.ImageTerm;

/**
 * What all agents learn of each other's problems in one exchange. Where the strategy is exact it
 * holds sums of flags, which a masked one hides.
 */
record Survey(Set<Trait> traits) {

  /** Something that is true of at least one agent. */
  enum Trait {
    PRIVATE_VARIABLES,
    /** It has rows, sets, or a term that proximal Newton cannot take. */
    NO_FIT,
    LOSS,
    OWN_PENALTY,
    /** It has a term that is neither quadratic nor an l1 term. */
    NOT_QUADRATIC,
    /** The interior-point method would have to take the Hessian of such a term. */
    CURVED,
    /** It has a quadratic term with a linear part. */
    LINEAR,
    /** It has a loss that may overflow or be flat at the origin. */
    OFF_CENTRE,
    OPAQUE_TERM,
    OPAQUE_SET,
    NO_HESSIAN,

    /**
     * The network is large, and its agents use few of the shared variables each. This is true of
     * all.
     */
    LOCAL
  }

  /** With fewer agents, or a greater share in use, keys cost about what they save. */
  private static final int MANY_AGENTS = 32;

  private static final double SMALL_SHARE = 1.0 / 8;

  /** Runs the survey, and refuses a coupling that no agent contributes to. */
  static Survey run(Problem problem, Agents<Integer> agents) {
    List<Trait> all = List.of(Trait.values());
    int local = all.indexOf(Trait.LOCAL);
    int n = agents.collectives().agents();
    boolean mayBeLocal =
        n >= MANY_AGENTS
            && agents.collectives().canReduceByKey()
            && problem.couplings().isEmpty()
            && Usage.groups(problem).length > 0;
    Function<Integer, double[]> flags =
        k -> {
          Agent agent = problem.agents().get(k);
          double[] own =
              Stream.concat(
                      all.stream().map(trait -> has(trait, problem, agent)),
                      problem.couplings().stream()
                          .map(coupling -> agent.contributions().containsKey(coupling.name())))
                  .mapToDouble(flag -> flag ? 1 : 0)
                  .toArray();
          own[local] = mayBeLocal ? Usage.of(problem, k).cardinality() : 0;
          return own;
        };
    double[] counts = agents.collectives().isExact() ? agents.sums(flags) : agents.maxima(flags);

    counts[local] =
        counts[local] <= SMALL_SHARE * n * problem.sharedDimension() ? counts[local] : 0;

    for (int c = 0; c < problem.couplings().size(); c++) {
      requireContribution(problem.couplings().get(c), counts[all.size() + c] > 0);
    }
    return new Survey(
        IntStream.range(0, all.size())
            .filter(t -> counts[t] > 0)
            .mapToObj(all::get)
            .collect(Collectors.toSet()));
  }

  /** Returns whether any agent declares private variables, in an exchange of one number. */
  static boolean declaresPrivate(Problem problem, Agents<Integer> agents) {
    return agents
            .maxima(
                k -> new double[] {problem.agents().get(k).privateVariables().isEmpty() ? 0 : 1})[0]
        > 0;
  }

  static void requireContribution(Coupling coupling, boolean any) {
    if (!any) {
      throw new InvalidInputException(
          "No agent contributes to the coupling '"
              + coupling.name()
              + "'. Name it under 'contributes' in some agent, or remove it.");
    }
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /**
   * Returns whether the problem is a loss on one common x, with at most penalties and shared
   * bounds.
   */
  boolean isFit() {
    return has(Trait.LOSS) && !has(Trait.NO_FIT) && !has(Trait.PRIVATE_VARIABLES);
  }

  /** Returns whether Newton steps can be taken with each agent holding only what it uses. */
  boolean suitsKeys() {
    return has(Trait.LOCAL) && !isFit() && !has(Trait.CURVED) && !has(Trait.OFF_CENTRE);
  }

  /** Returns why no Newton method can take the problem, as a clause. */
  Optional<String> obstacle() {
    if (isFit()) {
      return Optional.empty();
    } else if (has(Trait.OPAQUE_TERM)) {
      return Optional.of(
          "an objective offers neither a conic form nor a Hessian that is small enough");
    }
    return has(Trait.OPAQUE_SET)
        ? Optional.of(
            "a set offers neither bounds nor a conic form whose cones span at most "
                + Capabilities.WIDEST_BLOCK
                + " variables each, with no semidefinite block above order "
                + Capabilities.LARGEST_ORDER)
        : Optional.empty();
  }

  static boolean has(Trait trait, Problem problem, Agent agent) {
    Stream<Objective> terms =
        Stream.concat(agent.objectives().stream(), problem.sharedObjectives().stream())
            .map(ImageTerm::narrowest);
    Stream<ConstraintSet> sets =
        Stream.concat(agent.sets().stream(), problem.sharedSets().stream());
    boolean hasRows =
        !problem.couplings().isEmpty() || agent.rows().stream().anyMatch(rows -> rows.size() > 0);
    return switch (trait) {
      case PRIVATE_VARIABLES -> !agent.privateVariables().isEmpty();
      case NO_FIT ->
          hasRows
              || !agent.sets().isEmpty()
              || !Capabilities.areCompatibleBoxes(problem.sharedSets())
              || !terms.allMatch(Capabilities::suitsFit);
      case LOSS -> terms.anyMatch(Capabilities::isLoss);
      case OWN_PENALTY ->
          agent.objectives().stream().anyMatch(term -> term.l1Weights().isPresent());
      case NOT_QUADRATIC ->
          terms.anyMatch(term -> term.quadratic().isEmpty() && term.l1Weights().isEmpty());
      case CURVED -> terms.anyMatch(Capabilities::isCurved);
      case LINEAR ->
          terms.anyMatch(
              term ->
                  term.sampleLoss().isEmpty()
                      && term.quadratic()
                          .filter(form -> Vectors.maxAbs(form.linear()) > 0)
                          .isPresent());
      case OFF_CENTRE -> terms.anyMatch(CentredLoss::isOffCentre);
      case OPAQUE_TERM -> !terms.allMatch(Capabilities::suitsInteriorPoint);
      case OPAQUE_SET -> !sets.allMatch(Capabilities::suitsInteriorPoint);
      case LOCAL -> false;
      case NO_HESSIAN -> terms.anyMatch(Capabilities::lacksHessian);
    };
  }
}
