/** Measures DC-DistADMM and other methods on one problem, by the same residuals and costs. */
@NullMarked
package org.dcadmm.baselines.compare;

import org.jspecify.annotations.NullMarked;
