/**
 * The built-in {@link org.dcadmm.consensus.Strategies}, and {@link org.dcadmm.consensus.Average},
 * which runs one without the solver.
 */
@NullMarked
package org.dcadmm.consensus;

import org.jspecify.annotations.NullMarked;
