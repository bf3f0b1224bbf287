package org.dcadmm.problems.io;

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
}
