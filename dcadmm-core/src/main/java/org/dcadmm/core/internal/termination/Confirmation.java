package org.dcadmm.core.internal.termination;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.internal.model.PrimalDual;

/**
 * Second-order evidence for a first-order method, whose small residuals can hide a flat direction.
 * The runtime supplies it where Newton steps apply.
 */
public interface Confirmation {
  /** For when they do not. */
  Confirmation NONE = new Confirmation() {};

  /** Returns the verdict that Newton steps reach from an ending that looks solved, if any. */
  default Optional<Ending> ofOptimum(Ending candidate) {
    return Optional.empty();
  }

  /** Returns these agents' part in a conflict, if weights that nearly prove one can be polished. */
  default Optional<List<Certificate.Conflict>> ofConflict(List<PrimalDual> weights) {
    return Optional.empty();
  }
}
