package org.dcadmm.core.internal.kernel;

import org.dcadmm.api.Matrix;

/** A cost that is a fit to rows of data, whose shape tells what its Hessian is worth. */
public interface Sampled {
  /** Returns the data, with one sample to a row. */
  Matrix samples();
}
