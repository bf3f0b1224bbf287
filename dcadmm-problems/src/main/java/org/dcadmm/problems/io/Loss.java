package org.dcadmm.problems.io;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;
import org.jspecify.annotations.Nullable;

/** How a data set's rows are scored. Each loss is a sum over rows, or over events. */
public enum Loss {
  /** log(1 + exp(−y·aᵀx)), for two classes; or the binomial loss, for weighted shares. */
  LOGISTIC,
  /** ½(aᵀx − y)². */
  SQUARES,
  /** The Huber loss of aᵀx − y, with δ = 1. */
  HUBER,
  /** max(0, 1 − y·aᵀx), for two classes. */
  HINGE,
  /** exp(aᵀx) − y·aᵀx, for counts. */
  POISSON,
  /**
   * Minus the logarithm of Cox's partial likelihood. Without a formula with {@code Surv}, the
   * labels are the times, and no row is censored.
   */
  COX;

  /** Returns whether the labels are two classes, and not quantities. */
  public boolean classifies() {
    return this == LOGISTIC || this == HINGE;
  }

  Objective of(
      boolean shares,
      Matrix a,
      double[] y,
      double @Nullable [] weights,
      double @Nullable [] offset) {
    double[] ones = new double[y.length];
    Arrays.fill(ones, 1);
    double[] w = weights == null ? ones : weights;
    double[] o = offset == null ? new double[y.length] : offset;
    return switch (this) {
      case LOGISTIC -> shares ? Objectives.binomial(a, y, w, o) : Objectives.logistic(a, y, w, o);
      case SQUARES -> Objectives.leastSquares(a, y, w, o);
      case HUBER -> Objectives.huber(a, y, 1, w, o);
      case HINGE -> Objectives.hinge(a, y, w, o);
      case POISSON -> Objectives.poisson(a, y, w, o);
      case COX -> throw new IllegalStateException("Survival makes this loss.");
    };
  }
}
