package org.dcadmm.core.internal.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.comm.AgentFailure;
import org.dcadmm.core.internal.comm.Workers;

/** A problem, its network and its settings, once everything that can be refused early has been. */
public final class Preflight {
  /** A full metric has p² entries at every agent. */
  private static final int MOST_FOR_FULL_METRIC = 4000;

  private final Problem problem;
  private final List<String> names;
  private final Network network;
  private final Settings settings;
  private final boolean provedConvex;

  /** Takes a network with node k for agent k, and settings with every default filled in. */
  public Preflight(Problem problem, Network network, Settings settings) {
    this.problem = problem;
    this.network = network;
    this.settings = settings;
    names = problem.agents().stream().map(Agent::name).toList();
    settings.schedule().ifPresent(ScheduleCheck::summable);
    int widest =
        problem.sharedDimension()
            + problem.agents().stream()
                .mapToInt(agent -> agent.privateVariables().size())
                .max()
                .orElse(0);
    if (settings.metric() == Metric.FULL && widest > MOST_FOR_FULL_METRIC) {
      throw new InvalidInputException(
          "A full metric is too large for "
              + widest
              + " variables (the limit is "
              + MOST_FOR_FULL_METRIC
              + "). Use the diagonal one.");
    } else if (settings.profile() == Profile.PAPER && !problem.couplings().isEmpty()) {
      throw new InvalidInputException(
          "The paper profile cannot take the coupling '"
              + problem.couplings().get(0).name()
              + "', since each row of Algorithm 2 belongs to one agent. Use the profile admm or auto.");
    }
    provedConvex = checkConvexity();
    if (settings.strict()) {
      requireTheorem3();
    }
  }

  /** Returns whether the agents' data is large enough that even set-up is worth sharing out. */
  private boolean isHeavy() {
    return names.size() > 1 && (problem.dimension() >= 32 || names.size() >= 32);
  }

  /** Returns every condition and theorem, in the light of a run if there was one. */
  public List<Guarantee> guarantees(Optional<RunSummary> run) {
    List<Guarantee> all = new ArrayList<>(basics());
    all.add(3, RunChecks.saddlePoint(run));
    all.add(RunChecks.accurateAverages(settings.consensus().orElseThrow(), run));
    if (settings.profile() != Profile.PAPER) {
      all.addAll(RunChecks.ofAuto(run, settings.tolerance()));
      return List.copyOf(all);
    }
    ToleranceSchedule schedule = settings.schedule().orElseThrow();
    all.add(ScheduleCheck.summable(schedule));
    List<Guarantee> forConvergence = List.copyOf(all);
    all.add(Verdicts.theorem("theorem-3", "convergence", forConvergence));
    all.addAll(
        withTheorem(
            "theorem-4",
            "O(1/k) for the ergodic average",
            forConvergence,
            List.of(ScheduleCheck.polynomial(schedule))));
    GeometricRate rate = new GeometricRate(problem);
    List<Guarantee> forRate =
        List.of(
            rate.smoothness(),
            rate.ratio(schedule, settings.gamma().orElseThrow()),
            RunChecks.interior(run, names));
    all.addAll(withTheorem("theorem-5", "geometric rate", forConvergence, forRate));
    all.add(RunChecks.dualGrowth(run));
    all.add(RunChecks.roundsPerIteration(run, network, settings));
    return List.copyOf(all);
  }

  private static List<Guarantee> withTheorem(
      String name, String subject, List<Guarantee> earlier, List<Guarantee> own) {
    List<Guarantee> result = new ArrayList<>(own);
    result.add(
        Verdicts.theorem(name, subject, Stream.concat(earlier.stream(), own.stream()).toList()));
    return result;
  }

  private List<Guarantee> basics() {
    Verdicts.Condition connected =
        new Verdicts.Condition("assumption-1", "a strongly connected network");
    Verdicts.Condition convex = new Verdicts.Condition("assumption-3", "convex costs");
    return List.of(
        connected.holds(
            "Every agent reaches every other within D = "
                + settings.diameter().orElseThrow()
                + " hops, and equal shares make the weights column stochastic."),
        BoundedSets.check(problem),
        provedConvex
            ? convex.holds(
                "Quadratics are positive semidefinite, and other terms convex by the form or modulus that each declares.")
            : convex.unknown(
                "A plug-in or a very large quadratic passed a spot check, which is no proof."));
  }

  /** Only the saddle point is excused, since nothing can show it beforehand. */
  private void requireTheorem3() {
    if (settings.profile() != Profile.PAPER) {
      throw new InvalidInputException(
          "Strict runs must be covered by Theorem 3, which is about the paper profile. Choose that profile, or do not be strict.");
    }
    List<Guarantee> conditions = new ArrayList<>(basics());
    conditions.add(
        RunChecks.accurateAverages(settings.consensus().orElseThrow(), Optional.empty()));
    conditions.add(ScheduleCheck.summable(settings.schedule().orElseThrow()));
    for (Guarantee condition : conditions) {
      if (condition.verdict() != Guarantee.Verdict.HOLDS) {
        throw new InvalidInputException(
            "Theorem 3 does not cover this run, as it lacks "
                + condition.name()
                + ". "
                + condition.detail()
                + " Mend that, or do not be strict.");
      }
    }
  }

  private boolean checkConvexity() {
    AtomicBoolean proved =
        new AtomicBoolean(
            isProvedConvex(
                problem.sharedObjectives(), problem.sharedSets(), "shared", "the shared part"));
    try (Workers workers = new Workers(settings.threads())) {
      workers.run(
          names.size(),
          isHeavy(),
          i -> {
            if (!isProvedConvex(
                problem.agents().get(i).objectives(),
                problem.agents().get(i).sets(),
                names.get(i),
                "agent '" + names.get(i) + "'")) {
              proved.set(false);
            }
          });
    }
    return proved.get();
  }

  private boolean isProvedConvex(
      List<Objective> terms, List<ConstraintSet> sets, String name, String owner) {
    try {
      SpotCheck.ofSets(sets, owner, settings.seed());
      return ConvexityCheck.require(terms, owner, settings.seed());
    } catch (InvalidInputException refusal) {
      throw refusal;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw AgentFailure.of(name, e);
    }
  }
}
