package org.dcadmm.core.internal.admm;

import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/** The penalty G_i on an agent's distance from consensus, which takes the place of γ. */
sealed interface ConsensusMetric permits DiagonalMetric, DenseMetric {
  /** Returns the rows of G_i, or its diagonal as a single row. */
  double[][] entries();

  /** Overwrites the first entries of {@code product} with G_i·v. */
  void multiply(double[] v, double[] product);

  /** Replaces v by G_i⁻¹·v. */
  void solve(double[] v);

  /** Returns vᵀG_i·v. */
  double squaredNorm(double[] v);

  /** Returns aᵀG⁻¹a for the interface's part a of each row, where G is the natural metric. */
  double[] compliance(Matrix map);

  /** Writes this agent's term in the average, scaled so that Euclidean error is error in G. */
  void encode(double[] t, double[] y, double[] input);

  /** Turns the average into the new y, with the shared terms applied. */
  void decode(double[] average, double[] y);

  /** Multiplies the metric by a factor that is the same at all agents. */
  void scale(double factor);

  void remember(Start start);

  void transfer(StateCodec codec);
}
