/** Second-order methods on exact sums: an interior point, and proximal Newton for fits. */
@NullMarked
package org.dcadmm.core.internal.newton;

import org.jspecify.annotations.NullMarked;
