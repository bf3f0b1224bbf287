/** Rival methods. They are found by name, as {@link org.dcadmm.core.method.MethodProvider}s. */
@NullMarked
package org.dcadmm.baselines;

import org.jspecify.annotations.NullMarked;
