/** Measurements of speed and scale. docs/performance.md has the figures. */
@NullMarked
package org.dcadmm.benchmarks;

import org.jspecify.annotations.NullMarked;
