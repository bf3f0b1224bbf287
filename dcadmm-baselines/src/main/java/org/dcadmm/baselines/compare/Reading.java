package org.dcadmm.baselines.compare;

/**
 * What an observer sees after one iteration.
 *
 * @param seconds processor time so far, without the observer's
 * @param solution Σ‖x_i − x*‖² over its value at the start, for the agents' local points x_i
 * @param estimate the same for the agents' estimates, which differ only in DC-DistADMM
 * @param consensus the root of Σ‖x_i − mean‖²
 * @param equality the length of all agents' violations of their linear rows; NaN if there are none
 */
public record Reading(
    int iteration,
    long rounds,
    long numbersSent,
    double seconds,
    double solution,
    double estimate,
    double consensus,
    double equality) {}
