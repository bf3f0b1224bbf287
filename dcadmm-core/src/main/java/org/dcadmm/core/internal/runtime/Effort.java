package org.dcadmm.core.internal.runtime;

import java.util.Map;
import org.dcadmm.core.Profile;
import org.dcadmm.core.internal.comm.Traffic;

/**
 * What ran, and what it cost.
 *
 * @param reason why that method ran
 * @param sharedVariables the variables of the interface
 */
public record Effort(
    Profile method,
    String reason,
    int sharedVariables,
    int iterations,
    Traffic traffic,
    Map<String, Map<String, Long>> numbersByLink,
    double seconds) {
  public Effort with(Traffic sent, Map<String, Map<String, Long>> byLink) {
    return new Effort(method, reason, sharedVariables, iterations, sent, byLink, seconds);
  }
}
