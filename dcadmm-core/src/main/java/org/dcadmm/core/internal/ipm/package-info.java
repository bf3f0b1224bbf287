/** The interior-point method's loop, its start and its end. */
@NullMarked
package org.dcadmm.core.internal.ipm;

import org.jspecify.annotations.NullMarked;
