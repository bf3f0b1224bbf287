/** The in-process engine: rounds, links, counters and threads. */
@NullMarked
package org.dcadmm.core.internal.engine;

import org.jspecify.annotations.NullMarked;
