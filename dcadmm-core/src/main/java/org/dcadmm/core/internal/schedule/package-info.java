/** Discovery of the built-in schedules. */
@NullMarked
package org.dcadmm.core.internal.schedule;

import org.jspecify.annotations.NullMarked;
