/** Messages between hosts, relayed along the connections that the links need. */
@NullMarked
package org.dcadmm.cluster.internal.mesh;

import org.jspecify.annotations.NullMarked;
