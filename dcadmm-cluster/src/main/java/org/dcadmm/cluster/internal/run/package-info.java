/** One host's run: meeting the others, rounds, checkpoints and the result. */
@NullMarked
package org.dcadmm.cluster.internal.run;

import org.jspecify.annotations.NullMarked;
