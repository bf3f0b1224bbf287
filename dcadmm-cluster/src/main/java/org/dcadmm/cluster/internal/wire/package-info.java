/** The bytes that hosts exchange, as docs/cluster.md describes them. */
@NullMarked
package org.dcadmm.cluster.internal.wire;

import org.jspecify.annotations.NullMarked;
