/** Splits items among agents: in contiguous blocks, or so that they share little. */
@NullMarked
package org.dcadmm.problems.internal.partition;

import org.jspecify.annotations.NullMarked;
