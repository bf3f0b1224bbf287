package org.dcadmm.core.internal.agent;

import java.util.List;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.stop.Residuals;

/**
 * How the run ended, as one agent knows it. All but the conflicts is the same at every agent.
 *
 * @param conflicts this agent's part in a proof of infeasibility
 * @param ray the direction that proves unboundedness, or an empty array
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Ending(
    Status status,
    double[] x,
    Residuals residuals,
    List<Certificate.Conflict> conflicts,
    double[] ray) {}
