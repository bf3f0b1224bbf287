package org.dcadmm.core.internal.splitting;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.verify.Ending;

/** Problems that always have an answer, and whose answers are certificates for the user's. */
public interface AuxiliaryProblems {
  /**
   * Seeks a feasible point until some iteration.
   *
   * @return such a point as solved, or a proof that there is none, or nothing
   */
  Optional<Ending> feasibility(double until);

  /**
   * Seeks the steepest ray until some iteration.
   *
   * @return each agent's part of a verified ray; an empty list if there is none; or nothing
   */
  Optional<List<double[]>> ray(Agents<? extends SplittingAgent> agents, double until);
}
