package org.dcadmm.core.internal.method;

import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.PeerContext;

/** One agent's view of an arena. */
record Context(Arena arena, int index, LocalProblem problem) implements PeerContext {
  @Override
  public int agents() {
    return arena.names.size();
  }

  @Override
  public int outDegree() {
    return arena.network.outNeighbours(index).length;
  }

  @Override
  public int inDegree() {
    return arena.network.inNeighbours(index).length;
  }

  @Override
  public int diameter() {
    return arena.diameter;
  }

  @Override
  public double[] start() {
    return new double[problem.dimension()];
  }

  @Override
  public double[] metropolisWeights() {
    return arena.metropolisWeights(index);
  }

  @Override
  public double secondSingularValue() {
    return arena.secondSingularValue();
  }

  @Override
  public boolean rowsAreShared() {
    return arena.rowsAreShared;
  }
}
