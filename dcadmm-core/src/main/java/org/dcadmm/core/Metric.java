package org.dcadmm.core;

/** How much of their curvature agents share in the {@code auto} profile. */
public enum Metric {
  /** {@link #FULL} for dense private costs of up to 256 variables, else {@link #DIAGONAL}. */
  AUTO,
  /** The average Hessian: p²/2 numbers a message, which show a neighbour an agent's Hessian. */
  FULL,
  /** Only its diagonal: p numbers a message. Correlated variables then need more iterations. */
  DIAGONAL
}
