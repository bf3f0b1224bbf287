package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Map;
import org.dcadmm.problems.study.Optimum;

/**
 * All that a comparison found.
 *
 * @param optimum what the runs were measured against
 * @param entries the runs, in the order asked for
 * @param refusals why each method that did not run could not
 * @param trials every run of each method's step search
 * @param notes what a reader should know of the runs, as sentences
 * @param interrupted whether it was cancelled, so that some runs are missing
 */
public record Comparison(
    Optimum optimum,
    List<Entry> entries,
    Map<String, String> refusals,
    Map<String, List<Trial>> trials,
    List<String> notes,
    boolean interrupted) {
  /** Returns how far a run's last objective is from the optimum's, relative to that if not zero. */
  public double objectiveError(Entry entry) {
    return entry.curve().objectiveError(optimum.objective());
  }
}
