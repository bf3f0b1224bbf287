package org.dcadmm.cli.report;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.study.Optimum;

/**
 * A comparison with what it was made on.
 *
 * @param trials a result for each seed, of which there is at least one
 */
public record Findings(Subject subject, List<Comparison.Result> trials) {
  /** Returns whether some runs are missing. */
  public boolean interrupted() {
    return trials.stream().anyMatch(Comparison.Result::interrupted);
  }

  Optimum optimum() {
    return trials.get(0).optimum();
  }

  List<Series> series() {
    return Series.of(trials);
  }

  long seed(int trial) {
    return subject.paper().seed() + trial;
  }

  /** Returns why each method that did not run, on some seed, could not. */
  Map<String, String> refusals() {
    Map<String, String> all = new LinkedHashMap<>();
    trials.forEach(trial -> trial.refusals().forEach(all::putIfAbsent));
    all.replaceAll(
        (method, why) -> {
          long seeds =
              trials.stream().filter(trial -> trial.refusals().containsKey(method)).count();
          return seeds == trials.size() ? why : "On " + Text.count(seeds, "seed") + ": " + why;
        });
    return all;
  }

  /** Returns the methods that did not run, gathered under each reason. */
  Map<String, String> methodsByReason() {
    Map<String, String> all = new LinkedHashMap<>();
    refusals().forEach((method, why) -> all.merge(why, method, (some, more) -> some + ", " + more));
    return all;
  }

  /** Returns what a reader should know of the subject, the optimum and the runs. */
  List<String> notes() {
    Set<String> notes = new LinkedHashSet<>(subject.notes());
    String budget = Text.count(subject.rounds(), "round");
    notes.add(
        subject.averaging()
            ? "Each point is a new average, set-up included, to a tighter tolerance and in at most "
                + budget
                + ". A strategy that promises no accuracy is repeated until an observer sees it within the tolerance, so it pays nothing for stopping."
            : "The optimum x* has objective "
                + Text.number(subject.inOwnSense(optimum().objective()), 10)
                + ". It comes from a separate solve, and its KKT residual is "
                + Text.number(optimum().kktResidual(), 2)
                + ". Each run starts at zero and has "
                + budget
                + ".");
    if (!subject.paper().faults().isPerfect()) {
      notes.add("The links have the faults " + subject.paper().faults() + ".");
    }
    if (trials.size() > 1) {
      notes.add(
          "Figures are medians over the seeds "
              + seed(0)
              + " to "
              + seed(trials.size() - 1)
              + ". The data are the same for all; a random network, the faults and any tuning are each seed's own.");
    }
    trials.forEach(trial -> notes.addAll(trial.notes()));
    return List.copyOf(notes);
  }
}
