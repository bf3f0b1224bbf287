/** The paper's assumptions and theorems, as checks before and after a run. */
@NullMarked
package org.dcadmm.core.internal.check;

import org.jspecify.annotations.NullMarked;
