/** What agents do together: averages by a consensus strategy, and maxima by flooding. */
@NullMarked
package org.dcadmm.core.internal.exchange;

import org.jspecify.annotations.NullMarked;
