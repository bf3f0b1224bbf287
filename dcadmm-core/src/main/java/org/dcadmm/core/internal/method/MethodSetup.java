package org.dcadmm.core.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Spectrum;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.theory.NetworkCheck;

/** A problem on its network, with the network-wide constants that methods may know in advance. */
public final class MethodSetup {
  public final Problem problem;
  public final Network network;
  final List<String> names;
  final int diameter;
  final boolean rowsAreShared;
  private final int[] degrees;
  private double secondSingularValue = Double.NaN;

  public MethodSetup(Problem problem, Network given) {
    this.problem = problem;
    if (problem.dimension() > problem.sharedDimension()
        || !problem.couplings().isEmpty()
        || problem.agents().stream().anyMatch(agent -> agent.uses().isPresent())) {
      throw new InvalidInputException(
          "A rival method needs one x that is common to all agents, but this problem has couplings, private variables or 'uses'.");
    }
    names = problem.agents().stream().map(Agent::name).toList();
    network = NetworkCheck.aligned(given, names);
    diameter = NetworkCheck.diameter(network, names, Settings.defaults());
    degrees = IntStream.range(0, names.size()).map(i -> network.outNeighbours(i).length).toArray();
    List<Rows> first = problem.agents().get(0).rows();
    rowsAreShared = problem.agents().stream().allMatch(agent -> areSame(agent.rows(), first));
  }

  double[] metropolisWeights(int agent) {
    return Arrays.stream(network.inNeighbours(agent))
        .mapToDouble(other -> 1.0 / (1 + Math.max(degrees[agent], degrees[other])))
        .toArray();
  }

  /** W − 11ᵀ/n has the eigenvalues of W, with 0 in the place of the leading 1. */
  synchronized double secondSingularValue() {
    if (Double.isNaN(secondSingularValue)) {
      int n = names.size();
      double[] deflated = Vectors.filled(Math.multiplyExact(n, n), -1.0 / n);
      for (int i = 0; i < n; i++) {
        int[] others = network.inNeighbours(i);
        double[] weights = metropolisWeights(i);
        deflated[i * n + i] += 1;
        for (int k = 0; k < others.length; k++) {
          deflated[i * n + others[k]] += weights[k];
          deflated[i * n + i] -= weights[k];
        }
      }
      secondSingularValue = Vectors.maxAbs(Spectrum.eigenvalues(deflated, n));
    }
    return secondSingularValue;
  }

  private static boolean areSame(List<Rows> some, List<Rows> others) {
    return some.size() == others.size()
        && IntStream.range(0, some.size()).allMatch(k -> areSame(some.get(k), others.get(k)));
  }

  private static boolean areSame(Rows a, Rows b) {
    boolean[] same = {
      a.size() == b.size()
          && Arrays.equals(a.matrix().values(), b.matrix().values())
          && IntStream.range(0, a.size())
              .allMatch(r -> a.lower(r) == b.lower(r) && a.upper(r) == b.upper(r))
    };
    if (same[0]) {
      Matrices.forEach(a.matrix(), (r, j, value) -> same[0] &= b.matrix().get(r, j) == value);
    }
    return same[0];
  }
}
