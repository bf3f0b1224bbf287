package org.dcadmm.core.internal.splitting;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.verify.Ending;

/**
 * What the runtime does with a first-order method's proposals. Its small residuals can hide a flat
 * direction, so Newton steps are taken from its point where they apply.
 */
public interface Confirmation {
  /** Returns whether Newton steps may be tried at all. */
  boolean takesNewtonSteps();

  /** Returns the verdict that Newton steps reach from a point that looks optimal, if any. */
  Optional<Ending> byNewtonSteps(Ending candidate);

  /** Returns the verifier's verdict on the point as it is. */
  Optional<Ending> asItIs(Ending candidate);

  /** Returns the verdict on a warm start that was stored as solved, if it still is. */
  Optional<Ending> ofStored(List<Start> starts);

  /** Returns these agents' part in a conflict, if weights that nearly prove one can be polished. */
  Optional<List<Certificate.Conflict>> ofConflict(List<PrimalDual> weights);
}
