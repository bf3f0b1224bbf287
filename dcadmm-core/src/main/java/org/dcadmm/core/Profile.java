package org.dcadmm.core;

/** Which method to run. */
public enum Profile {
  /** {@link #NEWTON} where it applies and its messages fit, and otherwise {@link #ADMM}. */
  AUTO,
  /** Algorithm 2 of Khatana and Salapaka, with a fixed penalty and a tolerance schedule. */
  PAPER,
  /** The same splitting with scaling, a learned metric and acceleration. It takes any plug-in. */
  ADMM,
  /** Second-order steps on exact sums: an interior point, or proximal Newton for a fit. */
  NEWTON
}
