/**
 * What a plug-in implements: {@link org.dcadmm.api.Objective}, {@link
 * org.dcadmm.api.ConstraintSet}, {@link org.dcadmm.api.ConsensusStrategy} and {@link
 * org.dcadmm.api.ToleranceSchedule}. Each can be constructed directly, or found by name through its
 * {@link org.dcadmm.api.Provider}.
 */
@NullMarked
package org.dcadmm.api;

import org.jspecify.annotations.NullMarked;
