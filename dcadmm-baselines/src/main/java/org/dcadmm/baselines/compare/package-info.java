/** Measures DC-DistADMM and its rivals on one problem, by one yardstick. */
@NullMarked
package org.dcadmm.baselines.compare;

import org.jspecify.annotations.NullMarked;
