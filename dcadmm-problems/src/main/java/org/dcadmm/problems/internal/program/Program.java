package org.dcadmm.problems.internal.program;

import java.util.List;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Rows;

/**
 * A program as its file states it.
 *
 * @param cost what is minimised: minus the objective, if the file maximises
 */
public record Program(
    List<String> names,
    Objective cost,
    boolean maximises,
    Rows rows,
    ConstraintSet box,
    List<ConeBlock> cones) {}
