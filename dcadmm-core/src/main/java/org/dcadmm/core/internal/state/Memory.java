package org.dcadmm.core.internal.state;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.model.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One agent's share of a warm start: named arrays, some its own and some common to all.
 *
 * @param x the point
 * @param common arrays that all agents hold alike
 * @param own this agent's arrays
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Memory(double[] x, Map<String, double[]> common, Map<String, double[]> own) {
  public static Memory empty(double[] x) {
    return new Memory(x, new TreeMap<>(), new TreeMap<>());
  }

  /** Returns each agent's share of a warm start, or of a start from zero if there is none. */
  public static List<Memory> dealt(@Nullable WarmStart start, int dimension, List<String> agents) {
    WarmStart from = start == null ? WarmStart.at(new double[dimension]) : start;
    if (from.x().length != dimension) {
      throw new InvalidInputException(
          "The warm start has "
              + from.x().length
              + " variables but the problem has "
              + dimension
              + ". Start from a result of the same problem.");
    }
    Map<String, double[]> common = from.common();
    Map<String, Map<String, double[]>> own = from.agents();
    return agents.stream()
        .map(name -> new Memory(from.x(), common, own.getOrDefault(name, Map.of())))
        .toList();
  }

  /** Fills {@code array} from the agent's own entry, if there is one of that length. */
  public boolean recall(String key, double[] array) {
    return fill(own.get(key), array);
  }

  /** Fills {@code array} from the common entry, if there is one of that length. */
  public boolean recallCommon(String key, double[] array) {
    return fill(common.get(key), array);
  }

  /** Fills weights from the agent's own entry, if it fits and is positive throughout. */
  public boolean recallWeights(String key, double[] weights) {
    return fillPositive(own.get(key), weights);
  }

  /** Fills weights from the common entry, if it fits and is positive throughout. */
  public boolean recallCommonWeights(String key, double[] weights) {
    return fillPositive(common.get(key), weights);
  }

  private static boolean fillPositive(double @Nullable [] stored, double[] weights) {
    return stored != null && Arrays.stream(stored).allMatch(w -> w > 0) && fill(stored, weights);
  }

  public void keep(String key, double... array) {
    keep(own, key, array);
  }

  public void keepCommon(String key, double... array) {
    keep(common, key, array);
  }

  /** After an overflow there is nothing worth starting from. */
  private static void keep(Map<String, double[]> arrays, String key, double[] array) {
    if (Vectors.isFinite(array)) {
      arrays.put(key, array);
    }
  }

  private static boolean fill(double @Nullable [] stored, double[] array) {
    boolean fits = stored != null && stored.length == array.length;
    if (stored != null && fits) {
      System.arraycopy(stored, 0, array, 0, array.length);
    }
    return fits;
  }
}
