package org.dcadmm.consensus.internal;

import org.dcadmm.api.NodeContext;

/** A node's context as plain values. */
public record Context(
    int index,
    int agents,
    int dimension,
    int outDegree,
    int inDegree,
    int diameter,
    int maxDelay,
    long seed)
    implements NodeContext {}
