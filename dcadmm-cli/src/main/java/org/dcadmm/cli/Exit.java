package org.dcadmm.cli;

import org.dcadmm.core.Status;

/** The exit codes. */
final class Exit {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NO_SOLUTION = 3;
  static final int STOPPED_EARLY = 4;

  private Exit() {}

  static int of(Status status) {
    return switch (status) {
      case SOLVED -> DONE;
      case INFEASIBLE, UNBOUNDED -> NO_SOLUTION;
      case MAX_ITERATIONS, TIME_LIMIT, INTERRUPTED, NO_CONSENSUS, NUMERICAL_ERROR -> STOPPED_EARLY;
    };
  }
}
