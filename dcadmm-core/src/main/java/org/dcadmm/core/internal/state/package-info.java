/** Saving and restoring agents: checkpoints and warm starts. */
@NullMarked
package org.dcadmm.core.internal.state;

import org.jspecify.annotations.NullMarked;
