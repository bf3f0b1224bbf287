/** Pages that open offline and run no script, with their figures, and the tables beside them. */
@NullMarked
package org.dcadmm.cli.report;

import org.jspecify.annotations.NullMarked;
