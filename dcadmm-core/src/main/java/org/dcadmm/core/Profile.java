package org.dcadmm.core;

/** Which form of DC-DistADMM to run. */
public enum Profile {
  /** The same splitting with scaling, a learned metric and acceleration: nothing to tune. */
  AUTO,
  /** Algorithm 2 of Khatana and Salapaka, with a fixed penalty and a tolerance schedule. */
  PAPER
}
