package org.dcadmm.core.internal.iteration;

/**
 * One agent's state after an iteration, over its own variables. The residuals are relative, as
 * those of the termination check are.
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Iterate(
    double[] estimate, double[] localPoint, double tolerance, double primal, double dual) {}
