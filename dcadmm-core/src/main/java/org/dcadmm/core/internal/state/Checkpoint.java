package org.dcadmm.core.internal.state;

import java.util.List;
import org.dcadmm.core.internal.engine.Traffic;

/** The states of some agents after an iteration, and what had been sent by then. */
public record Checkpoint(int iteration, Traffic traffic, List<double[]> states) {}
