package org.dcadmm.cluster.internal.run;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.runtime.Answer;
import org.dcadmm.core.internal.runtime.Messages;
import org.dcadmm.core.internal.runtime.Multipliers;
import org.dcadmm.core.internal.runtime.SolveResult;

/** Joins the results of all hosts, for a process that started them and holds the whole problem. */
public final class WholeResult {
  private WholeResult() {}

  /** Takes each host's {@link StoredResult}, in the order of the hosts. */
  public static Result of(List<byte[]> stored, Problem problem, Settings given) {
    List<String> variables = problem.names();
    List<SolveResult> hosts =
        stored.stream().map(bytes -> StoredResult.decode(bytes, variables, given)).toList();
    SolveResult first = hosts.get(0);
    int shared = problem.sharedDimension();
    double[] x = joined(hosts, Result::x, shared);
    List<Certificate.Conflict> conflicts =
        hosts.stream().flatMap(host -> host.answer().conflicts().stream()).toList();
    double objective = problem.objective(x);
    Answer answer =
        first
            .answer()
            .with(
                first.status() == Status.INFEASIBLE
                    ? Messages.explain(
                        first.status(),
                        first.answer().residuals(),
                        Messages.merged(conflicts),
                        first.settings())
                    : first.message(),
                x,
                Double.isFinite(objective) || first.status() != Status.SOLVED
                    ? objective
                    : first.objective(),
                conflicts,
                first.direction().isEmpty()
                    ? new double[0]
                    : joined(hosts, host -> host.answer().ray(), shared));
    return new SolveResult(
        answer,
        variables,
        new Multipliers(
            merged(hosts, Result::multipliers),
            first.couplingMultipliers(),
            merged(hosts, Result::setMultipliers),
            first.sharedSetMultipliers()),
        first.effort().with(first.effort().traffic(), merged(hosts, Result::numbersByLink)),
        first.guarantees().stream().map(one -> firstHand(one, hosts)).toList(),
        first.settings(),
        WarmStart.of(
            joined(hosts, host -> host.warmStart().x(), shared),
            first.warmStart().common(),
            merged(hosts, host -> host.warmStart().agents())));
  }

  /** Returns the shared variables, and then each host's private ones. */
  private static double[] joined(
      List<SolveResult> hosts, Function<SolveResult, double[]> part, int shared) {
    return IntStream.range(0, hosts.size())
        .boxed()
        .flatMapToDouble(h -> Arrays.stream(part.apply(hosts.get(h))).skip(h == 0 ? 0 : shared))
        .toArray();
  }

  private static <T> Map<String, T> merged(
      List<SolveResult> hosts, Function<SolveResult, Map<String, T>> part) {
    Map<String, T> all = new LinkedHashMap<>();
    hosts.forEach(host -> all.putAll(part.apply(host)));
    return all;
  }

  private static Guarantee firstHand(Guarantee one, List<SolveResult> hosts) {
    return hosts.stream()
        .flatMap(host -> host.guarantees().stream())
        .filter(other -> other.name().equals(one.name()) && HostGuarantees.isFirstHand(other))
        .findFirst()
        .orElse(one);
  }
}
