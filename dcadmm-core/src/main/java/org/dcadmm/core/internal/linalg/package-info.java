/** Vectors, matrices and factorisations. */
@NullMarked
package org.dcadmm.core.internal.linalg;

import org.jspecify.annotations.NullMarked;
