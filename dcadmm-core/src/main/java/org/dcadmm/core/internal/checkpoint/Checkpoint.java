package org.dcadmm.core.internal.checkpoint;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dcadmm.core.Profile;
import org.dcadmm.core.internal.comm.Traffic;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;

/**
 * Some agents after an iteration, and what had been sent by then.
 *
 * @param labels what wrote it, by name
 * @param agents each one's arrays, by name
 */
public record Checkpoint(
    int iteration,
    Traffic traffic,
    Map<String, String> labels,
    List<Map<String, double[]>> agents) {
  /** The label of the profile that was at work. */
  public static final String METHOD = "method";

  public static final String STRATEGY = "strategy";

  /** The label of the layout of the method's own section, and of the settings that shaped it. */
  public static final String REVISION = "revision";

  /** The array that is the method's own section. All others are stable. */
  public static final String STATE = "state";

  /** The array of the numbers sent on each of an agent's links. */
  public static final String LINKS = "links";

  private static final String COMMON = "common.";
  private static final String OWN = "own.";

  public String label(String name) {
    return labels.getOrDefault(name, "");
  }

  public Checkpoint withLabel(String name, String value) {
    Map<String, String> more = new TreeMap<>(labels);
    more.put(name, value);
    return new Checkpoint(iteration, traffic, more, agents);
  }

  public Profile method() {
    return Arrays.stream(Profile.values())
        .filter(one -> one.name().equals(label(METHOD)))
        .findFirst()
        .orElse(Profile.AUTO);
  }

  /** Returns the stable section of an agent that has this start. */
  public static Map<String, double[]> section(Start start) {
    Map<String, double[]> arrays = new TreeMap<>();
    arrays.put("x", start.x());
    start.common().forEach((name, array) -> arrays.put(COMMON + name, array));
    start.own().forEach((name, array) -> arrays.put(OWN + name, array));
    return arrays;
  }

  /** Returns whether its agents hold only the interface and their own variables. */
  public boolean isPartitioned() {
    return agents.get(0).containsKey(COMMON + Start.INTERFACE);
  }

  /** Returns whether each agent held only the part of the interface that it uses. */
  public boolean isByKey() {
    return agents.get(0).containsKey(COMMON + Start.BY_KEY);
  }

  /** Returns the start that an agent's stable section holds. */
  public Start start(int agent, Subproblem problem) {
    Map<String, double[]> arrays = agents.get(agent);
    double[] flat = arrays.get(Version1.STATE);
    if (flat != null) {
      return Version1.decode(flat, problem, this);
    }
    Start start =
        Start.at(Arrays.copyOf(arrays.getOrDefault("x", new double[0]), problem.dimension()));
    arrays.forEach(
        (name, array) -> {
          if (name.startsWith(COMMON)) {
            start.keepCommon(name.substring(COMMON.length()), array);
          } else if (name.startsWith(OWN)) {
            start.keep(name.substring(OWN.length()), array);
          }
        });
    return start;
  }
}
