package org.dcadmm.core.internal.check;

import java.util.List;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.agent.Observations;
import org.dcadmm.core.internal.stop.Residuals;

/**
 * What a finished run adds to the guarantees.
 *
 * @param observations each agent's, in order
 * @param averagesChecked how many averages an observer compared with the truth
 */
public record Hindsight(
    Status status,
    int iterations,
    Residuals residuals,
    List<Observations> observations,
    long averagesChecked) {}
