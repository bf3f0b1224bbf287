/** Other distributed methods, run on the solver's engine so that their costs can be compared. */
@NullMarked
package org.dcadmm.core.method;

import org.jspecify.annotations.NullMarked;
