/** A solve in one process: the driver, its observers, and the result. */
@NullMarked
package org.dcadmm.core.internal.run;

import org.jspecify.annotations.NullMarked;
