/** The checkpoint formats, and their folder. */
@NullMarked
package org.dcadmm.core.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
