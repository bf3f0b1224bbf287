/** Factorisations and eigenvalues. Not part of the API. */
@NullMarked
package org.dcadmm.core.internal.linear;

import org.jspecify.annotations.NullMarked;
