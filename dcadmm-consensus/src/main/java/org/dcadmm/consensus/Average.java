package org.dcadmm.consensus;

import java.util.Arrays;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;

/**
 * One average over a network of perfect links, simulated in this thread.
 *
 * <pre>{@code
 * int[][] ring = {{1}, {2}, {0}};
 * double[][] values = {{1, 10}, {2, 20}, {6, 60}};
 * double[] mean = Average.over(ring, values, 1e-9, Strategies.box()).at(0);
 * }</pre>
 */
public final class Average {
  private final double[][] results;
  private final long rounds;

  private Average(double[][] results, long rounds) {
    this.results = results;
    this.rounds = rounds;
  }

  /**
   * Averages one vector for each agent.
   *
   * @param outNeighbours for each agent, those it sends to, counted from 0; self-loops and repeats
   *     are ignored
   * @param tolerance the Euclidean distance from the true average that a result may have
   * @throws InvalidInputException if the network is not strongly connected, the sizes disagree, a
   *     value is not finite or the tolerance is not positive
   */
  public static Average over(
      int[][] outNeighbours, double[][] values, double tolerance, ConsensusStrategy strategy) {
    check(outNeighbours.length, values, tolerance);
    var network = new PerfectNetwork(outNeighbours, values[0].length, strategy);
    long rounds = network.average(values, tolerance);
    return new Average(network.results(), rounds);
  }

  /** Returns the result at one agent. */
  public double[] at(int agent) {
    return results[agent].clone();
  }

  /** Returns how many rounds of messages it took. */
  public long rounds() {
    return rounds;
  }

  private static void check(int agents, double[][] values, double tolerance) {
    if (agents == 0 || values.length != agents) {
      throw new InvalidInputException(
          "There are "
              + agents
              + " agents and "
              + values.length
              + " vectors. Give one vector for each agent, and at least one agent.");
    }
    if (!(tolerance > 0)) {
      throw new InvalidInputException("The tolerance is " + tolerance + ". Give a positive one.");
    }
    for (int i = 0; i < agents; i++) {
      if (values[i].length != values[0].length) {
        throw new InvalidInputException(
            "Agent "
                + i
                + " has "
                + values[i].length
                + " numbers but agent 0 has "
                + values[0].length
                + ". Give every vector the same length.");
      }
      if (!Arrays.stream(values[i]).allMatch(Double::isFinite)) {
        throw new InvalidInputException(
            "Agent " + i + " has a value that is NaN or infinite. Give finite numbers.");
      }
    }
  }
}
