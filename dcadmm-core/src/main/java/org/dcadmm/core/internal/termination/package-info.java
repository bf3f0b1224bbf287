/** KKT residuals and certificates: deciding from messages how a run ends. */
@NullMarked
package org.dcadmm.core.internal.termination;

import org.jspecify.annotations.NullMarked;
