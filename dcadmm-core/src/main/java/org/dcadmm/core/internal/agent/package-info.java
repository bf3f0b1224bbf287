/** The agent that every engine runs: set-up, the loop, stopping and the result. */
@NullMarked
package org.dcadmm.core.internal.agent;

import org.jspecify.annotations.NullMarked;
