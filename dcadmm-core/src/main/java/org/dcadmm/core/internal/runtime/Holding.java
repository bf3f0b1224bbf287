package org.dcadmm.core.internal.runtime;

import java.util.Arrays;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.Shape;

/**
 * The shared variables that one agent holds, each list ascending.
 *
 * @param onInterface those that others use too
 * @param found those that it alone uses
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Holding(int[] onInterface, int[] found, Shape shape) {
  /** Returns the position of a shared variable among the agent's, or {@link Selection#ABSENT}. */
  int position(int variable) {
    int at = Arrays.binarySearch(onInterface, variable);
    int own = at >= 0 ? -1 : Arrays.binarySearch(found, variable);
    return at >= 0 ? at : own >= 0 ? onInterface.length + own : Selection.ABSENT;
  }
}
