/** The graph algorithms behind {@link org.dcadmm.core.Network}. Not part of the API. */
@NullMarked
package org.dcadmm.core.internal.graph;

import org.jspecify.annotations.NullMarked;
