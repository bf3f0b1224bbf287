package org.dcadmm.core.internal.kkt;

/**
 * The interface's part of a solution of the Newton equations.
 *
 * @param gapProduct the whole solution's product with the functional of the embedding's last
 *     equation
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
record InterfaceStep(double[] values, double gapProduct) {}
