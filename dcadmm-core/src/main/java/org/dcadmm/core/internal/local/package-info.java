/** Solvers for the problem that each agent faces alone in an iteration. */
@NullMarked
package org.dcadmm.core.internal.local;

import org.jspecify.annotations.NullMarked;
