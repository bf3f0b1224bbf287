package org.dcadmm.cluster.internal.run;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.comm.Traffic;
import org.dcadmm.core.internal.runtime.Answer;
import org.dcadmm.core.internal.runtime.Effort;
import org.dcadmm.core.internal.runtime.Multipliers;
import org.dcadmm.core.internal.runtime.Run;
import org.dcadmm.core.internal.runtime.SolveResult;

/** Makes a host's result from its own agents and the other hosts' reports. */
final class HostResults {
  private HostResults() {}

  static Report report(Job job, SolveResult own) {
    Map<String, Guarantee.Verdict> verdicts = new LinkedHashMap<>();
    own.guarantees().forEach(one -> verdicts.put(one.name(), one.verdict()));
    boolean halted = own.answer().halted();
    long answer =
        halted ? 0 : Digest.of(new Encoder(64).numbers(own.x(), job.problem().sharedDimension()));
    return new Report(
        own.status(), answer, halted ? own.message() : "", own.effort().traffic(), verdicts);
  }

  /** Returns what a host has when it must leave without the others. */
  static Result alone(Job job, SolveResult own, Status status, String reason) {
    return of(job, own, List.of(new Report(status, 0, reason, own.effort().traffic(), Map.of())));
  }

  /** Takes the reports in the order of the hosts. */
  static Result of(Job job, SolveResult own, List<Report> reports) {
    // The halt of the earliest round is the one that the in-process engine would have met.
    Optional<Report> halt =
        reports.stream()
            .filter(Report::isHalt)
            .min(Comparator.comparingLong(report -> report.traffic().rounds()));
    Answer answer = own.answer();
    if (halt.isPresent()) {
      answer = Answer.halted(halt.get().status(), halt.get().halted(), answer.x());
    } else {
      requireOneAnswer(job, reports);
      if (!answer.conflicts().isEmpty() && job.hosts().size() > 1) {
        answer =
            answer.with(
                answer.message() + " Each host lists only its own part.",
                answer.x(),
                answer.objective(),
                answer.conflicts(),
                answer.ray());
      }
    }
    return new SolveResult(
        answer,
        own.names(),
        own.duals(),
        own.effort().with(total(reports), own.numbersByLink()),
        HostGuarantees.across(own.guarantees(), reports, job, own.settings()),
        own.settings(),
        own.warmStart());
  }

  /** Returns the result of a host that was interrupted before it met the others. */
  static Result unstarted(Job job, String reason) {
    WarmStart start = Run.startOf(job.problem(), job.warmStart());
    Effort none =
        new Effort(
            job.settings().profile(),
            "",
            job.problem().sharedDimension(),
            0,
            new Traffic(0, 0, 0),
            Map.of(),
            0);
    return new SolveResult(
        Answer.halted(Status.INTERRUPTED, reason, start.x()),
        job.problem().names(),
        Multipliers.NONE,
        none,
        List.of(),
        job.settings(),
        start);
  }

  static SolveException outOfStep(String host) {
    return new SolveException(
        "Host '"
            + host
            + "' ended otherwise than this one, so no result can be trusted."
            + " Run the same build of dcadmm and of its plug-ins on every host.");
  }

  private static void requireOneAnswer(Job job, List<Report> reports) {
    Report own = reports.get(job.self());
    for (int host = 0; host < reports.size(); host++) {
      Report other = reports.get(host);
      if (other.status() != own.status()
          || other.answer() != own.answer()
          || other.traffic().rounds() != own.traffic().rounds()) {
        throw outOfStep(job.hosts().get(host));
      }
    }
  }

  private static Traffic total(List<Report> reports) {
    return reports.stream()
        .map(Report::traffic)
        .reduce(
            (a, b) ->
                new Traffic(
                    Math.min(a.rounds(), b.rounds()),
                    a.messages() + b.messages(),
                    a.numbers() + b.numbers(),
                    a.bits() + b.bits()))
        .orElseThrow();
  }
}
