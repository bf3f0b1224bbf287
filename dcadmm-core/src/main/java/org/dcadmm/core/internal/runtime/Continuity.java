package org.dcadmm.core.internal.runtime;

import java.util.List;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.comm.SetUpRecord;
import org.jspecify.annotations.Nullable;

/** What a session carries from one solve to the next, in one process. */
public final class Continuity {
  private @Nullable WarmStart last;
  private boolean changed;
  private SetUpRecord setUp = new SetUpRecord();

  /** All that the set-up was made under. */
  private List<?> conditions = List.of();

  public Continuity(@Nullable WarmStart first) {
    last = first;
  }

  /** Notes that some agent's data, on any host, are not those of the last answer. */
  public void noteChange() {
    changed = true;
  }

  public boolean hasChanged() {
    return changed;
  }

  /** Takes another answer as the last, or none. */
  public void startFrom(@Nullable WarmStart other) {
    last = other;
  }

  /** Returns the last answer as a start for a problem, unless it is of other shared variables. */
  public @Nullable WarmStart start(Problem problem) {
    if (last == null || !changed) {
      return last;
    }
    WarmStart carried = CarriedStart.to(problem, CarriedStart.afterChange(last));
    return carried.x().length == problem.dimension() ? carried : null;
  }

  /**
   * Hands out the set-up, or a new one on another network or with other settings. It counts as lost
   * until {@link #keep} is told that the solve ended.
   */
  public SetUpRecord takeSetUp(Object network, Settings settings) {
    setUp = conditions.equals(conditions(network, settings)) ? setUp : new SetUpRecord();
    conditions = List.of();
    return setUp;
  }

  /** Keeps a solve's set-up unless it was cut off, and its point unless that is a worse start. */
  public void keep(SolveResult result, Object network, Settings settings) {
    conditions = result.answer().halted() ? List.of() : conditions(network, settings);
    Status status = result.status();
    boolean unfinished =
        status == Status.MAX_ITERATIONS
            || status == Status.TIME_LIMIT
            || status == Status.INTERRUPTED;
    if (status == Status.SOLVED || (unfinished && result.iterations() > 0)) {
      last = result.warmStart();
      changed = false;
    }
  }

  private static List<?> conditions(Object network, Settings settings) {
    return List.of(
        network,
        settings.profile(),
        settings.consensus().map(ConsensusStrategy::name),
        settings.diameter(),
        settings.faults().toString(),
        settings.faults().contacts(),
        settings.seed());
  }
}
