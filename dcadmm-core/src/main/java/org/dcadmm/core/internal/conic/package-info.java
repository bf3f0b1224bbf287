/** An agent's problem as a conic program, and the cones. */
@NullMarked
package org.dcadmm.core.internal.conic;

import org.jspecify.annotations.NullMarked;
