package org.dcadmm.core.internal.ipm;

import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.kkt.IpmTuning;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.linalg.Vectors;

/** Finds how far a step may go before a cost that is not quadratic leaves its quadratic model. */
final class LineSearch {
  /** One exchange tries so many lengths, each half the last. */
  private static final int TRIALS = 8;

  /**
   * The cost may rise above its tangent by these shares of the curvature along the step, of which
   * the model predicts a half, and of the gap.
   */
  private static final double OF_CURVATURE = 0.9;

  private static final double OF_GAP = 0.5;

  /** A rise below this share of the curvature shows the cost to be nearly quadratic. */
  private static final double NEARLY_QUADRATIC = 0.7;

  private static final double SHORTEST = Vectors.ROUNDOFF * Vectors.ROUNDOFF;

  private LineSearch() {}

  static double length(Agents<KktAgent> agents, double longest, double complementarity) {
    for (double length = longest; length > SHORTEST; length /= 1 << TRIALS) {
      double first = length;
      double[] lengths = Vectors.of(TRIALS, k -> first / (1 << k));
      double[] rises = agents.sums(agent -> rises(agent, lengths));
      for (int k = 0; k < TRIALS; k++) {
        if (rises[k] <= lengths[k] * (OF_CURVATURE * rises[TRIALS] + OF_GAP * complementarity)) {
          return lengths[k];
        }
      }
    }
    return 0;
  }

  /** Returns a bound on the rise above the tangent at each length, and last, the curvature. */
  private static double[] rises(KktAgent agent, double[] lengths) {
    ConicProgram program = agent.program;
    double[] slope = new double[program.size];
    double here = program.addTerms(program.curved, agent.point.x, slope);
    double[] rises = new double[TRIALS + 1];
    rises[TRIALS] = agent.curvatureAlongStep();
    for (int k = 0; k < TRIALS; k++) {
      // The chord then spares a pass over the data.
      if (k > 0 && rises[k - 1] <= NEARLY_QUADRATIC * lengths[k - 1] * rises[TRIALS]) {
        rises[k] = rises[k - 1] / 2;
        continue;
      }
      double[] trial = agent.point.x.clone();
      Vectors.addScaled(lengths[k], agent.step.x, trial);
      double there = program.addTerms(program.curved, trial, new double[program.size]);
      rises[k] =
          there
              - here
              - lengths[k] * Vectors.dot(slope, agent.step.x)
              - 100 * IpmTuning.ROUNDING * Math.abs(here);
    }
    return rises;
  }
}
