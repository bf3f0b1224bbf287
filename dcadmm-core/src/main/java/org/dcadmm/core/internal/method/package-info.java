/** Runs other methods on the engine. */
@NullMarked
package org.dcadmm.core.internal.method;

import org.jspecify.annotations.NullMarked;
