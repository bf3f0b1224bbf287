/** Reads linear, quadratic and cone programs, and gives their rows to agents. */
@NullMarked
package org.dcadmm.problems.internal.program;

import org.jspecify.annotations.NullMarked;
