package org.dcadmm.core.internal.model;

import java.util.Optional;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The limits of the slopes of a sample loss, far below and far above every sample. They are
 * infinite where the loss is, or where its slope goes on growing.
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Asymptotes(double[] below, double[] above) {
  /** A slope has reached its limit if it is the same at this distance and at its square. */
  private static final double FAR = 1e100;

  /** Returns those of a term that is a sample loss, and is not better known as a quadratic. */
  public static Optional<Asymptotes> of(Objective term) {
    return term.sampleLoss()
        .filter(unused -> term.quadratic().isEmpty())
        .map(loss -> new Asymptotes(limits(loss, -1), limits(loss, 1)));
  }

  private static double[] limits(Objective.SampleLoss loss, int side) {
    int rows = loss.matrix().rows();
    double[] far = new double[rows];
    double[] further = new double[rows];
    boolean finite =
        Double.isFinite(
            loss.evaluate(Vectors.filled(rows, side * FAR), far, new double[rows])
                + loss.evaluate(Vectors.filled(rows, side * FAR * FAR), further, new double[rows]));
    return Vectors.of(
        rows,
        r -> {
          boolean vanishes = Math.abs(further[r]) <= Vectors.ROUNDOFF * Math.abs(far[r]);
          return finite && vanishes
              ? 0
              : finite && far[r] == further[r] ? far[r] : side * Double.POSITIVE_INFINITY;
        });
  }
}
