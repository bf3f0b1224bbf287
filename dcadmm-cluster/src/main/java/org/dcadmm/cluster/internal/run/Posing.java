package org.dcadmm.cluster.internal.run;

import java.util.List;
import java.util.function.UnaryOperator;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;

/** A problem that depends on something small from every host, such as the columns of its data. */
public interface Posing {
  /** Returns what every host is given from this one. */
  byte[] description();

  /**
   * Returns this host's problem, given all hosts' descriptions. An {@link
   * org.dcadmm.api.InvalidInputException} refuses the solve, and its message goes to every host.
   */
  Problem problem(List<byte[]> descriptions);

  /**
   * Is given the agreed result, and a way to add up an array from each host, as all must ask alike.
   */
  default void finish(Result result, UnaryOperator<double[]> total) {}

  /** Returns the posing of a problem that this host knows by itself. */
  static Posing of(Problem own) {
    return new Posing() {
      @Override
      public byte[] description() {
        return new byte[0];
      }

      @Override
      public Problem problem(List<byte[]> descriptions) {
        return own;
      }
    };
  }
}
