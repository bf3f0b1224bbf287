package org.dcadmm.core.internal.state;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.dcadmm.core.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One agent's share of a warm start: named arrays, over the agent's own variables. Users store them
 * with their results, so a key never changes its meaning.
 *
 * @param x the point
 * @param common arrays that all agents hold alike
 * @param own this agent's arrays
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Start(double[] x, Map<String, double[]> common, Map<String, double[]> own) {
  /** The multipliers of the agent's rows, which are its block 0. */
  public static final String ROWS = "multipliers0";

  /** Before a coupling's name, its multipliers. */
  public static final String COUPLING = "coupling:";

  /** Present if the agents' own arrays hold multipliers. */
  public static final String HAS_DUALS = "duals";

  /** Present if variables with one user were kept out of the interface. */
  public static final String INTERFACE = "interface";

  /** Present if each agent's arrays are over only the part of the interface that it uses. */
  public static final String BY_KEY = "byKey";

  /** Present if the point was solved: its worst residual, and the tolerance. */
  public static final String SOLVED = "solved";

  /** An agent's private variables, as x has them, for a problem with other agents. */
  public static final String PRIVATE = "privateVariables";

  /** An agent's own arrays that hold for any point. */
  public static final Set<String> SCALES = Set.of("units", "curvature", "privateDiagonal");

  public static Start at(double[] x) {
    return new Start(x, new TreeMap<>(), new TreeMap<>());
  }

  /** Adds the arrays of another start, in place of any with the same keys, and returns this one. */
  public Start adding(Start other) {
    common.putAll(other.common);
    own.putAll(other.own);
    return this;
  }

  /** Returns whether it has multipliers as well as a point. It is so at all agents or at none. */
  public boolean hasDuals() {
    return !common.isEmpty();
  }

  /**
   * Returns whether this agent's multipliers are given, so that its other duals follow from them.
   */
  public boolean hasMultipliers() {
    return own.containsKey(ROWS) || common.containsKey(HAS_DUALS);
  }

  /** Fills {@code array} from the agent's own entry, if there is one of that length. */
  public boolean recall(String key, double[] array) {
    return fill(own.get(key), array, 0, array.length);
  }

  /** Fills {@code array} from the common entry, if there is one of that length. */
  public boolean recallCommon(String key, double[] array) {
    return fill(common.get(key), array, 0, array.length);
  }

  /** Fills weights from the agent's own entry, if it fits and is positive throughout. */
  public boolean recallWeights(String key, double[] weights) {
    return fill(positive(own.get(key)), weights, 0, weights.length);
  }

  /** Fills weights from the common entry, if it fits and is positive throughout. */
  public boolean recallCommonWeights(String key, double[] weights) {
    return fill(positive(common.get(key)), weights, 0, weights.length);
  }

  /** Fills weights of which the first are common, and the rest the agent's own. */
  public void recallSplitWeights(String key, double[] weights, int shared) {
    fill(positive(common.get(key)), weights, 0, shared);
    fill(positive(own.get(key)), weights, shared, weights.length);
  }

  public void keep(String key, double... array) {
    keep(own, key, array);
  }

  public void keepCommon(String key, double... array) {
    keep(common, key, array);
  }

  public void keepSplit(String key, double[] array, int shared) {
    keepCommon(key, Arrays.copyOf(array, shared));
    if (shared < array.length) {
      keep(key, Arrays.copyOfRange(array, shared, array.length));
    }
  }

  /** After an overflow there is nothing worth starting from. */
  private static void keep(Map<String, double[]> arrays, String key, double[] array) {
    if (Vectors.isFinite(array)) {
      arrays.put(key, array.clone());
    }
  }

  private static double @Nullable [] positive(double @Nullable [] stored) {
    return stored != null && Arrays.stream(stored).allMatch(w -> w > 0) ? stored : null;
  }

  private static boolean fill(double @Nullable [] stored, double[] array, int from, int to) {
    if (stored == null || stored.length != to - from) {
      return false;
    }
    System.arraycopy(stored, 0, array, from, stored.length);
    return true;
  }
}
