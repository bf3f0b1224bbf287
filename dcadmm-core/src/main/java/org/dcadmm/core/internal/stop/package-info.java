/** How agents decide, from messages alone, that a problem is solved, infeasible or unbounded. */
@NullMarked
package org.dcadmm.core.internal.stop;

import org.jspecify.annotations.NullMarked;
