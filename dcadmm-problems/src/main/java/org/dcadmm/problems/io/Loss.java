package org.dcadmm.problems.io;

import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;
import org.jspecify.annotations.Nullable;

/** How a data set's rows are scored. Each loss is a sum over rows. */
public enum Loss {
  /** log(1 + exp(−y·aᵀx)), for two classes. */
  LOGISTIC,
  /** ½(aᵀx − y)². */
  SQUARES,
  /** The Huber loss of aᵀx − y, with δ = 1. */
  HUBER,
  /** max(0, 1 − y·aᵀx), for two classes. */
  HINGE;

  Objective of(Matrix a, double[] y, double @Nullable [] weights) {
    if (weights != null) {
      double[] offset = new double[y.length];
      return switch (this) {
        case LOGISTIC -> Objectives.logistic(a, y, weights, offset);
        case SQUARES -> Objectives.leastSquares(a, y, weights, offset);
        case HUBER -> Objectives.huber(a, y, 1, weights, offset);
        case HINGE -> Objectives.hinge(a, y, weights, offset);
      };
    }
    return switch (this) {
      case LOGISTIC -> Objectives.logistic(a, y);
      case SQUARES -> Objectives.leastSquares(a, y);
      case HUBER -> Objectives.huber(a, y, 1);
      case HINGE -> Objectives.hinge(a, y);
    };
  }
}
