package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.internal.comm.Keys;

/**
 * What all agents' problems have in common, but for which part of the interface each may hold.
 *
 * @param shared the variables of the interface, with which every agent's variables begin
 * @param hasPrivate whether any agent has more
 * @param keys which variables those are, if only the root holds all
 */
public record Shape(
    int agents, int shared, boolean hasPrivate, List<Coupling> couplings, Optional<Keys> keys) {

  /** Returns the same shape with other couplings. */
  public Shape with(List<Coupling> others) {
    return new Shape(agents, shared, hasPrivate, others, keys);
  }

  /** Returns the number of coupling rows, which are stacked in the couplings' order. */
  public int couplingRows() {
    return couplings.stream().mapToInt(Coupling::size).sum();
  }

  public double[] couplingLower() {
    return couplings.stream()
        .flatMapToDouble(c -> IntStream.range(0, c.size()).mapToDouble(c::lower))
        .toArray();
  }

  public double[] couplingUpper() {
    return couplings.stream()
        .flatMapToDouble(c -> IntStream.range(0, c.size()).mapToDouble(c::upper))
        .toArray();
  }

  public List<String> couplingRowNames() {
    return couplings.stream()
        .flatMap(
            c ->
                IntStream.range(0, c.size())
                    .mapToObj(r -> c.rowName(r) + " of coupling '" + c.name() + "'"))
        .toList();
  }

  /** Returns the parts of a vector over the coupling rows, by the couplings' names. */
  public Map<String, double[]> byCoupling(double[] stacked) {
    Map<String, double[]> parts = new LinkedHashMap<>();
    int from = 0;
    for (Coupling coupling : couplings) {
      parts.put(coupling.name(), Arrays.copyOfRange(stacked, from, from + coupling.size()));
      from += coupling.size();
    }
    return parts;
  }
}
