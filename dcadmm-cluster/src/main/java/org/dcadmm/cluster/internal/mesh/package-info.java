/** Reliable, ordered letters between hosts that may restart, over a transport that loses frames. */
@NullMarked
package org.dcadmm.cluster.internal.mesh;

import org.jspecify.annotations.NullMarked;
