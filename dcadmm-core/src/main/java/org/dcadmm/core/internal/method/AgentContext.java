package org.dcadmm.core.internal.method;

import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.PeerContext;

/** One agent's view of the set-up. */
record AgentContext(MethodSetup setup, int index, LocalProblem problem) implements PeerContext {
  @Override
  public int agents() {
    return setup.names.size();
  }

  @Override
  public int outDegree() {
    return setup.network.outNeighbours(index).length;
  }

  @Override
  public int inDegree() {
    return setup.network.inNeighbours(index).length;
  }

  @Override
  public int diameter() {
    return setup.diameter;
  }

  @Override
  public double[] start() {
    return new double[problem.dimension()];
  }

  @Override
  public double[] metropolisWeights() {
    return setup.metropolisWeights(index);
  }

  @Override
  public double secondSingularValue() {
    return setup.secondSingularValue();
  }

  @Override
  public boolean rowsAreShared() {
    return setup.rowsAreShared;
  }
}
