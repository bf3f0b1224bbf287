package org.dcadmm.core.internal.runtime;

import java.util.List;
import java.util.Map;

/** The multipliers of a {@link Result}, by the names of agents and of couplings. */
public record Multipliers(
    Map<String, double[]> rows,
    Map<String, double[]> couplings,
    Map<String, List<double[]>> sets,
    List<double[]> sharedSets) {
  public static final Multipliers NONE = new Multipliers(Map.of(), Map.of(), Map.of(), List.of());
}
