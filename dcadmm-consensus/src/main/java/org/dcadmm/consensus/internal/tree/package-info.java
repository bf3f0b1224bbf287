/** Exact all-reduce over spanning trees, which the agents learn in their first exchange. */
@NullMarked
package org.dcadmm.consensus.internal.tree;

import org.jspecify.annotations.NullMarked;
