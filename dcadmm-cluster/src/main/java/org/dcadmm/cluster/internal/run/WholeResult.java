package org.dcadmm.cluster.internal.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.run.Outcome;
import org.dcadmm.core.internal.run.Verdict;

/** Joins the results of all hosts, for a process that started them and holds the whole problem. */
public final class WholeResult {
  private WholeResult() {}

  /** Takes each host's {@link StoredResult}, in the order of the hosts. */
  public static Result of(List<byte[]> stored, Problem problem, Settings given) {
    List<String> variables = problem.names();
    List<Outcome> hosts =
        stored.stream().map(bytes -> StoredResult.decode(bytes, variables, given)).toList();
    Outcome first = hosts.get(0);
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    Map<String, Map<String, double[]>> memories = new LinkedHashMap<>();
    for (Outcome host : hosts) {
      multipliers.putAll(host.multipliers());
      memories.putAll(host.warmStart().agents());
    }
    List<Certificate.Conflict> conflicts =
        Verdict.merged(hosts.stream().flatMap(host -> host.ending().conflicts().stream()).toList());
    double objective = problem.objective(first.x());
    return new Outcome(
        first.ending(),
        first.status() == Status.INFEASIBLE
            ? Verdict.explain(first.ending(), conflicts, first.settings())
            : first.message(),
        variables,
        Double.isFinite(objective) || first.status() != Status.SOLVED
            ? objective
            : first.objective(),
        multipliers,
        new double[0],
        conflicts,
        first.iterations(),
        first.traffic(),
        first.seconds(),
        first.guarantees().stream().map(one -> firstHand(one, hosts)).toList(),
        first.settings(),
        WarmStart.of(first.warmStart().x(), first.warmStart().common(), memories));
  }

  private static Guarantee firstHand(Guarantee one, List<Outcome> hosts) {
    return hosts.stream()
        .flatMap(host -> host.guarantees().stream())
        .filter(other -> other.name().equals(one.name()) && Assurances.isFirstHand(other))
        .findFirst()
        .orElse(one);
  }
}
