/** Proximal Newton, for a smooth loss on one common x. */
@NullMarked
package org.dcadmm.core.internal.fit;

import org.jspecify.annotations.NullMarked;
