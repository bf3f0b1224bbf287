package org.dcadmm.core;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.internal.state.Start;

/**
 * Where a run can begin: a point and, from an earlier result, the duals and the metric. Parts that
 * no longer fit the problem are ignored, so an agent's data may change in between. Immutable.
 */
public final class WarmStart {
  private final double[] x;
  private final Map<String, double[]> common;
  private final Map<String, Map<String, double[]>> agents;

  private WarmStart(
      double[] x, Map<String, double[]> common, Map<String, Map<String, double[]>> agents) {
    this.x = x;
    this.common = common;
    this.agents = agents;
  }

  /** Starts from a point alone. */
  public static WarmStart at(double... x) {
    return of(x, Map.of(), Map.of());
  }

  /** Starts from a point and multipliers, as {@link #moved} takes them. */
  public static WarmStart at(
      double[] x, Map<String, double[]> multipliers, Map<String, double[]> couplingMultipliers) {
    return at(x).moved(x, multipliers, couplingMultipliers);
  }

  /** Rebuilds a stored warm start from its {@link #x}, {@link #common} and {@link #agents}. */
  public static WarmStart of(
      double[] x, Map<String, double[]> common, Map<String, Map<String, double[]>> agents) {
    return new WarmStart(finiteCopy("x", x), copy(common), copyAll(agents));
  }

  /**
   * Returns a start from another point and other multipliers, such as those of the last horizon
   * shifted by a step. It keeps the scales that this start has learned, but none of its duals.
   *
   * @param multipliers by agent, as {@link Result#multipliers} gives them
   * @param couplingMultipliers by coupling, as {@link Result#couplingMultipliers} gives them
   */
  public WarmStart moved(
      double[] point,
      Map<String, double[]> multipliers,
      Map<String, double[]> couplingMultipliers) {
    Map<String, double[]> shared = new TreeMap<>(common);
    shared.keySet().removeIf(key -> key.startsWith(Start.COUPLING));
    shared.remove(Start.SOLVED);
    shared.put(Start.HAS_DUALS, new double[0]);
    couplingMultipliers.forEach((name, prices) -> shared.put(Start.COUPLING + name, prices));
    Map<String, Map<String, double[]>> own = copyAll(agents);
    own.values().forEach(arrays -> arrays.keySet().retainAll(Start.SCALES));
    multipliers.forEach(
        (agent, rows) -> own.computeIfAbsent(agent, name -> new TreeMap<>()).put(Start.ROWS, rows));
    return of(point, shared, own);
  }

  /** Returns the point. */
  public double[] x() {
    return x.clone();
  }

  /** Returns the arrays that all agents hold alike. Store them as they are: keys may be added. */
  public Map<String, double[]> common() {
    return copy(common);
  }

  /** Returns each agent's own arrays, by the agent's name. Store them as they are. */
  public Map<String, Map<String, double[]>> agents() {
    return copyAll(agents);
  }

  private static Map<String, Map<String, double[]>> copyAll(
      Map<String, Map<String, double[]>> agents) {
    Map<String, Map<String, double[]>> copies = new LinkedHashMap<>();
    agents.forEach((agent, arrays) -> copies.put(agent, copy(arrays)));
    return copies;
  }

  private static Map<String, double[]> copy(Map<String, double[]> arrays) {
    Map<String, double[]> copies = new TreeMap<>();
    arrays.forEach((key, values) -> copies.put(key, finiteCopy(key, values)));
    return copies;
  }

  private static double[] finiteCopy(String key, double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new InvalidInputException(
            "The warm start's '" + key + "' holds " + value + ". Start from finite numbers.");
      }
    }
    return values.clone();
  }
}
