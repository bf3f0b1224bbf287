package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import org.dcadmm.api.InvalidInputException;

/** Guards the restoring of a node. */
final class SavedState {
  private SavedState() {}

  static DoubleBuffer open(double[] state, int expectedLength) {
    if (state.length != expectedLength) {
      throw new InvalidInputException(
          "The saved consensus state has "
              + state.length
              + " numbers where "
              + expectedLength
              + " are needed. Resume with the strategy and the problem that it was saved from.");
    }
    return DoubleBuffer.wrap(state);
  }
}
