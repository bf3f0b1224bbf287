package org.dcadmm.baselines.compare;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.problems.study.Optimum;

/**
 * One repetition of a comparison.
 *
 * @param settings the seed and the faults
 * @param first whether the JVM has yet to compile the code that is timed
 */
record Trial(
    Network network,
    Settings settings,
    long rounds,
    Plugins plugins,
    Optimum optimum,
    boolean first,
    Consumer<String> progress,
    BooleanSupplier interrupted) {

  /** Returns what was found, and refuses a comparison in which nothing could be run. */
  Comparison.Result result(
      List<MethodResult> runs,
      Map<String, String> refusals,
      Map<String, List<Comparison.Candidate>> searches,
      Collection<String> notes) {
    boolean stopped = interrupted.getAsBoolean();
    if (runs.isEmpty() && first && !stopped) {
      StringJoiner reasons = new StringJoiner(" ");
      refusals.forEach((method, reason) -> reasons.add(method + ": " + reason));
      throw new InvalidInputException("No method can be run. " + reasons + " Choose others.");
    }
    List<String> all = new ArrayList<>(notes);
    if (stopped) {
      all.add("The comparison was interrupted, so some runs are missing.");
    }
    return new Measured(
        optimum,
        List.copyOf(runs),
        Collections.unmodifiableMap(refusals),
        Collections.unmodifiableMap(searches),
        List.copyOf(all),
        stopped);
  }

  record Measured(
      Optimum optimum,
      List<MethodResult> runs,
      Map<String, String> refusals,
      Map<String, List<Comparison.Candidate>> stepSearches,
      List<String> notes,
      boolean interrupted)
      implements Comparison.Result {}
}
