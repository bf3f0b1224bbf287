package org.dcadmm.core;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.dcadmm.api.InvalidInputException;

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

  /** Rebuilds a stored warm start from its {@link #x}, {@link #common} and {@link #agents}. */
  public static WarmStart of(
      double[] x, Map<String, double[]> common, Map<String, Map<String, double[]>> agents) {
    return new WarmStart(finiteCopy("x", x), copy(common), copyAll(agents));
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
