package org.dcadmm.core;

/** How much of their curvature agents share in the {@code admm} profile. */
public enum Metric {
  /**
   * {@link #FULL} where private costs couple up to 256 variables, or up to 1,024 in a fit to many
   * rows of correlated data. Otherwise {@link #DIAGONAL}.
   */
  AUTO,
  /** The average Hessian: p²/2 numbers a message, which show a neighbour an agent's Hessian. */
  FULL,
  /** Only its diagonal: p numbers a message. Correlated variables then need more iterations. */
  DIAGONAL
}
