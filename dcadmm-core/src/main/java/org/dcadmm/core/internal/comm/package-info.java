/** Collective operations on a consensus strategy: rounds, links, faults and counters. */
@NullMarked
package org.dcadmm.core.internal.comm;

import org.jspecify.annotations.NullMarked;
