/**
 * Network files. Only who can send to whom is read. The importers of jgrapht-io leave it to their
 * caller to know whether a file is directed, which is what matters most here, so they are not used.
 */
@NullMarked
package org.dcadmm.io.internal.graph;

import org.jspecify.annotations.NullMarked;
