package org.dcadmm.core.internal.model;

import java.util.function.ToDoubleFunction;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/**
 * A term or a set as φ(Mx), where x holds an agent's variables. For a set, φ is 0 and its prox
 * projects.
 *
 * @param origin the Mx at which the term's or the set's own argument is zero
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Proximable(
    Matrix map, ToDoubleFunction<double[]> value, Objective.Prox prox, double[] origin) {}
