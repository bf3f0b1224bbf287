/** The conditions of the paper's theorems, and the checks that refuse bad input. */
@NullMarked
package org.dcadmm.core.internal.theory;

import org.jspecify.annotations.NullMarked;
