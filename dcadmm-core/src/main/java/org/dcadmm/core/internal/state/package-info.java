/** What an agent keeps for a warm start or a checkpoint. */
@NullMarked
package org.dcadmm.core.internal.state;

import org.jspecify.annotations.NullMarked;
