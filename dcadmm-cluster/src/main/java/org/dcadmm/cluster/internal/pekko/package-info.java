/** The transport: Pekko Streams TCP, with or without TLS. */
@NullMarked
package org.dcadmm.cluster.internal.pekko;

import org.jspecify.annotations.NullMarked;
