package org.dcadmm.core.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.agent.Ending;
import org.dcadmm.core.internal.agent.Iteration;
import org.dcadmm.core.internal.agent.Observations;
import org.dcadmm.core.internal.agent.SolverAgent;
import org.dcadmm.core.internal.check.Hindsight;
import org.dcadmm.core.internal.check.Preflight;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.stop.Residuals;

/** Collects a result from the agents, whether they ended by themselves or were stopped. */
final class Gathering {
  private final Preflight checked;
  private final List<SolverAgent> agents;
  private final Ending ending;
  private final String message;

  Gathering(Preflight checked, List<SolverAgent> agents, Optional<Halt> halt) {
    this.checked = checked;
    this.agents = agents;
    // Over lossy links one agent can have the common verdict while another still waits for it.
    boolean allEnded = agents.stream().allMatch(SolverAgent::finished);
    ending = allEnded ? agents.get(0).ending().orElseThrow() : stopped(halt.orElseThrow().status());
    message =
        allEnded
            ? Verdict.explain(ending, conflicts(), checked.plan.settings())
            : explain(halt.orElseThrow());
  }

  Result result(Traffic traffic, long averagesChecked, Watch watch) {
    double[] x = ending.x();
    int iterations = agents.stream().mapToInt(SolverAgent::iterations).min().orElseThrow();
    List<Observations> observations =
        agents.stream()
            .map(
                agent ->
                    agent.iteration().map(Iteration::observations).orElseGet(Observations::new))
            .toList();
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    Map<String, Map<String, double[]>> memories = new LinkedHashMap<>();
    for (int i = 0; i < agents.size(); i++) {
      multipliers.put(checked.names.get(i), agents.get(i).multipliers());
      memories.put(checked.names.get(i), agents.get(i).memory(x).own());
    }
    boolean ergodic = iterations > 0 && checked.plan.settings().profile() == Profile.PAPER;
    double objective = objective(x);
    double seconds = watch.seconds();
    return new Outcome(
        ending,
        message,
        checked.problem.names(),
        objective,
        multipliers,
        ergodic
            ? Vectors.mean(observations.stream().map(seen -> seen.ergodicAverage).toList())
            : new double[0],
        conflicts(),
        iterations,
        traffic,
        seconds,
        checked.guarantees(
            Optional.of(
                new Hindsight(
                    ending.status(),
                    iterations,
                    ending.residuals(),
                    observations,
                    averagesChecked))),
        checked.plan.settings(),
        Vectors.isFinite(x)
            ? WarmStart.of(x, agents.get(0).memory(x).common(), memories)
            : WarmStart.at(new double[x.length]));
  }

  private Ending stopped(Status status) {
    double[] x = Vectors.mean(agents.stream().map(SolverAgent::estimate).toList());
    Residuals residuals;
    try {
      residuals = SolverAgent.observe(agents, x);
    } catch (Halt alsoHere) {
      residuals = Residuals.UNKNOWN; // The objective that ended the run fails at x too.
    }
    return new Ending(status, x, residuals, List.of(), new double[0]);
  }

  /** A term may be infinite just outside its domain, where the audit has counted it close by. */
  private double objective(double[] x) {
    double value = checked.problem.objective(x);
    return Double.isFinite(value) || ending.status() != Status.SOLVED
        ? value
        : ending.residuals().objective();
  }

  private List<Certificate.Conflict> conflicts() {
    return Verdict.merged(
        agents.stream()
            .flatMap(agent -> agent.ending().stream())
            .flatMap(own -> own.conflicts().stream())
            .toList());
  }

  private String explain(Halt halt) {
    ConsensusStrategy strategy = checked.plan.strategy();
    boolean suspect =
        halt.status() == Status.NUMERICAL_ERROR
            && !strategy.promises().contains(ConsensusStrategy.Promise.ACCURACY);
    return halt.reason()
        + (suspect
            ? " The strategy '"
                + strategy.name()
                + "' promises no accuracy and may be the cause; try the default."
            : "");
  }
}
