/** The transport: Pekko Cluster over Artery TCP, with or without TLS. */
@NullMarked
package org.dcadmm.cluster.internal.pekko;

import org.jspecify.annotations.NullMarked;
