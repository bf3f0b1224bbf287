package org.dcadmm.cli.input;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.dcadmm.core.Profile;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.Partition;

/**
 * What a run goes on from. Checkpoints and a warm start's duals fit one partition only, so they
 * choose it when the user does not.
 *
 * @param profile the profile of the new run
 * @param warmStart the partition of the warm start, if there is one with duals
 * @param fitsCheckpoints whether the checkpoints, if there are any, are from a given problem
 */
public record EarlierRun(
    Profile profile,
    Supplier<Optional<Partition>> warmStart,
    Predicate<LoadedProblem> fitsCheckpoints) {
  /** Returns a run from the beginning. */
  public static EarlierRun none(Profile profile) {
    return new EarlierRun(profile, Optional::empty, loaded -> true);
  }

  /** Loads with dealt rows or a minimum cut. If the checkpoints fit neither, the solver says so. */
  LoadedProblem choose(Function<Partition, LoadedProblem> load) {
    Partition first =
        warmStart
            .get()
            .filter(used -> used == Partition.DEALT || used == Partition.MIN_CUT)
            .orElse(profile == Profile.PAPER ? Partition.DEALT : Partition.MIN_CUT);
    LoadedProblem preferred = load.apply(first);
    if (fitsCheckpoints.test(preferred)) {
      return preferred;
    }
    LoadedProblem other =
        load.apply(first == Partition.DEALT ? Partition.MIN_CUT : Partition.DEALT);
    return fitsCheckpoints.test(other) ? other : preferred;
  }
}
