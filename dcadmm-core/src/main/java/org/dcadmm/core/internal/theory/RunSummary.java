package org.dcadmm.core.internal.theory;

import java.util.List;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.model.Residuals;

/**
 * What a finished run adds to the guarantees.
 *
 * @param method the one that ended it
 * @param observations each agent's, in order
 * @param averagesChecked how many averages an observer compared with the truth
 */
public record RunSummary(
    Status status,
    Profile method,
    int iterations,
    Residuals residuals,
    List<Observations> observations,
    long averagesChecked) {}
