/** Picks the method, runs a host's agents, saves checkpoints and makes the result. */
@NullMarked
package org.dcadmm.core.internal.runtime;

import org.jspecify.annotations.NullMarked;
