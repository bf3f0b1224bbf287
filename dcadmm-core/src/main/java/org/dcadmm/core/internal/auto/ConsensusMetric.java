package org.dcadmm.core.internal.auto;

import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;

/** The penalty G_i on an agent's distance from consensus, which takes the place of γ. */
sealed interface ConsensusMetric permits DiagonalMetric, DenseMetric {
  /** Agrees on a first metric, as a multiple of the natural one, or takes up a remembered one. */
  void begin(Memory memory, double multiple, Runnable then);

  /** Returns the diagonal of G_i, or all of it, row-major. */
  double[] entries();

  /** Overwrites {@code product} with G_i·v. */
  void multiply(double[] v, double[] product);

  /** Replaces v by G_i⁻¹·v. */
  void solve(double[] v);

  /** Returns vᵀG_i·v. */
  double squaredNorm(double[] v);

  /** Returns aᵀG⁻¹a for each row a of a map, where G is the natural metric at its current scale. */
  double[] compliance(Matrix map);

  /** Writes this agent's term in the average, scaled so that Euclidean error is error in G. */
  void encode(double[] t, double[] y, double[] input);

  /** Turns the average into the new y, with the shared terms applied. */
  void decode(double[] average, double[] y);

  /** Multiplies the metric by a factor that is the same at all agents. */
  void scale(double factor);

  void remember(Memory memory);

  void archive(Archive archive);
}
