package org.dcadmm.cluster.internal.run;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.agent.Ending;
import org.dcadmm.core.internal.agent.Iteration;
import org.dcadmm.core.internal.agent.Observations;
import org.dcadmm.core.internal.agent.Plan;
import org.dcadmm.core.internal.agent.SolverAgent;
import org.dcadmm.core.internal.check.Hindsight;
import org.dcadmm.core.internal.check.Preflight;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.run.Outcome;
import org.dcadmm.core.internal.run.Verdict;
import org.dcadmm.core.internal.stop.Residuals;

/** Makes a host's result from its own agents and the other hosts' reports. */
final class Findings {
  private final Job job;
  private final Preflight local;
  private final Plan plan;
  private final List<SolverAgent> agents;

  Findings(Premises premises, Plan plan, List<SolverAgent> agents) {
    this.job = premises.job;
    this.local = premises.local;
    this.plan = plan;
    this.agents = agents;
  }

  Report report(Optional<Halt> halt, Traffic traffic) {
    Ending ending = ending(halt.map(Halt::status));
    Map<String, Guarantee.Verdict> verdicts = new LinkedHashMap<>();
    guarantees(ending).forEach(one -> verdicts.put(one.name(), one.verdict()));
    long answer = halt.isPresent() ? 0 : Digest.of(new Encoder(64).numbers(ending.x()));
    return new Report(
        job.self(), ending.status(), answer, halt.map(Halt::reason).orElse(""), traffic, verdicts);
  }

  Result result(List<Report> reports, double seconds) {
    // The halt of the earliest round is the one that the in-process engine would have met.
    Optional<Report> halt =
        reports.stream()
            .filter(Report::isHalt)
            .min(Comparator.comparingLong(report -> report.traffic().rounds()));
    if (halt.isEmpty()) {
      requireOneAnswer(reports);
    }
    Ending ending = ending(halt.map(Report::status));
    List<Certificate.Conflict> parts =
        agents.stream()
            .flatMap(agent -> agent.ending().stream())
            .flatMap(own -> own.conflicts().stream())
            .toList();
    List<Certificate.Conflict> conflicts = Verdict.merged(parts);
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    Map<String, Map<String, double[]>> memories = new LinkedHashMap<>();
    for (int i = 0; i < agents.size(); i++) {
      multipliers.put(local.names.get(i), agents.get(i).multipliers());
      memories.put(local.names.get(i), agents.get(i).memory(ending.x()).own());
    }
    return new Outcome(
        new Ending(ending.status(), ending.x(), ending.residuals(), parts, ending.ray()),
        halt.map(Report::halted).orElseGet(() -> explain(ending, conflicts)),
        job.problem().names(),
        ending.residuals().objective(),
        multipliers,
        new double[0],
        conflicts,
        iterations(),
        total(reports),
        seconds,
        Assurances.across(guarantees(ending), reports, job, plan.settings()),
        plan.settings(),
        Vectors.isFinite(ending.x())
            ? WarmStart.of(ending.x(), agents.get(0).memory(ending.x()).common(), memories)
            : WarmStart.at(new double[ending.x().length]));
  }

  /** Returns the result of a host that was interrupted before it met the others. */
  static Result unstarted(Premises premises, String reason) {
    double[] x = premises.starts().get(0).x();
    return new Outcome(
        new Ending(Status.INTERRUPTED, x, Residuals.UNKNOWN, List.of(), new double[0]),
        reason,
        premises.job.problem().names(),
        Double.NaN,
        Map.of(),
        new double[0],
        List.of(),
        0,
        new Traffic(0, 0, 0),
        0,
        List.of(),
        premises.job.settings(),
        WarmStart.at(x));
  }

  static SolveException outOfStep(String host) {
    return new SolveException(
        "Host '"
            + host
            + "' ended otherwise than this one, so no result can be trusted."
            + " Run the same build of dcadmm and of its plug-ins on every host.");
  }

  private String explain(Ending ending, List<Certificate.Conflict> conflicts) {
    boolean partial =
        ending.status() == Status.INFEASIBLE && !conflicts.isEmpty() && job.hosts().size() > 1;
    return Verdict.explain(ending, conflicts, plan.settings())
        + (partial ? " Each host lists only its own part." : "");
  }

  private void requireOneAnswer(List<Report> reports) {
    Report own = reports.get(job.self());
    for (Report other : reports) {
      if (other.status() != own.status()
          || other.answer() != own.answer()
          || other.traffic().rounds() != own.traffic().rounds()) {
        throw outOfStep(job.hosts().get(other.host()));
      }
    }
  }

  /** Agents that were halted have agreed on nothing, so a host has only its own agents' mean. */
  private Ending ending(Optional<Status> halted) {
    return halted.isEmpty()
        ? agents.get(0).ending().orElseThrow()
        : new Ending(
            halted.get(),
            Vectors.mean(agents.stream().map(SolverAgent::estimate).toList()),
            Residuals.UNKNOWN,
            List.of(),
            new double[0]);
  }

  private int iterations() {
    return agents.stream().mapToInt(SolverAgent::iterations).min().orElseThrow();
  }

  private List<Guarantee> guarantees(Ending ending) {
    List<Observations> seen =
        agents.stream()
            .map(
                agent ->
                    agent.iteration().map(Iteration::observations).orElseGet(Observations::new))
            .toList();
    return local.guarantees(
        Optional.of(new Hindsight(ending.status(), iterations(), ending.residuals(), seen, 0)));
  }

  private static Traffic total(List<Report> reports) {
    return reports.stream()
        .map(Report::traffic)
        .reduce(
            (a, b) ->
                new Traffic(
                    Math.min(a.rounds(), b.rounds()),
                    a.messages() + b.messages(),
                    a.numbers() + b.numbers()))
        .orElseThrow();
  }
}
