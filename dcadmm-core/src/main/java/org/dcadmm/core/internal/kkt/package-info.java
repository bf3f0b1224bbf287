/** The interior-point method's Newton system, which the agents solve together. */
@NullMarked
package org.dcadmm.core.internal.kkt;

import org.jspecify.annotations.NullMarked;
