/** Equilibration: the natural unit of each variable and of the cost. */
@NullMarked
package org.dcadmm.core.internal.scaling;

import org.jspecify.annotations.NullMarked;
