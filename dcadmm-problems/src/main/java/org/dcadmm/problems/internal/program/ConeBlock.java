package org.dcadmm.problems.internal.program;

import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;

/** The constraint of a cone program that Ax + b lies in a set. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ConeBlock(String name, ConstraintSet set, Matrix matrix, double[] offset) {}
