package org.dcadmm.cluster.internal.run;

import java.util.List;
import java.util.Set;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Settings;

/** Turns what a host can say of its own agents into what it can say of the whole run. */
final class HostGuarantees {
  /** These are about things that all agents know alike. */
  private static final Set<String> COMMON =
      Set.of(
          "assumption-4",
          "accurate-averages",
          "optimality",
          "metric-settles",
          "summable-errors",
          "summable-tolerances",
          "polynomial-tolerances");

  /** These hold for the run just if they hold on each host. Any other needs an observer of all. */
  private static final Set<String> HOST_BY_HOST =
      Set.of("assumption-2", "assumption-3", "interior-iterates", "theorem-3", "theorem-4");

  private static final String SECOND_HAND = " says so of its agents; its result has the reason.";

  private HostGuarantees() {}

  /** Returns whether a guarantee gives its reason, and does not refer to another host's. */
  static boolean isFirstHand(Guarantee guarantee) {
    return !guarantee.detail().endsWith(SECOND_HAND);
  }

  static List<Guarantee> across(
      List<Guarantee> own, List<Report> reports, Job job, Settings settings) {
    return own.stream().map(one -> across(one, reports, job, settings)).toList();
  }

  private static Guarantee across(Guarantee own, List<Report> reports, Job job, Settings settings) {
    if (own.name().equals("assumption-1")) {
      return restated(
          own,
          Guarantee.Verdict.HOLDS,
          "By the links that the hosts list, every agent reaches every other within D = "
              + settings.diameter().orElseThrow()
              + " hops.");
    } else if (COMMON.contains(own.name())) {
      return own;
    } else if (!HOST_BY_HOST.contains(own.name()) || reports.size() < job.hosts().size()) {
      return restated(
          own, Guarantee.Verdict.UNKNOWN, "Only a process that holds every agent can tell.");
    }
    for (Guarantee.Verdict weak : List.of(Guarantee.Verdict.VIOLATED, Guarantee.Verdict.UNKNOWN)) {
      if (own.verdict() == weak) {
        return own;
      }
      for (int host = 0; host < reports.size(); host++) {
        if (reports.get(host).verdicts().getOrDefault(own.name(), Guarantee.Verdict.UNKNOWN)
            == weak) {
          return restated(own, weak, "Host '" + job.hosts().get(host) + "'" + SECOND_HAND);
        }
      }
    }
    return restated(
        own,
        own.verdict(),
        "Every host says so of its agents. On host '" + job.name() + "': " + own.detail());
  }

  private static Guarantee restated(Guarantee own, Guarantee.Verdict verdict, String detail) {
    return new Guarantee(own.name(), own.subject(), verdict, detail);
  }
}
