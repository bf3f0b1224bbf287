/**
 * What a fit over sites needs: their common columns and classes, counts of their rows, and sums.
 */
@NullMarked
package org.dcadmm.problems.internal.fit;

import org.jspecify.annotations.NullMarked;
