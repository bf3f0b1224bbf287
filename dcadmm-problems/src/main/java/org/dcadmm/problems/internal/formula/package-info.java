/** Turns a table's columns into a design matrix, as they are or by a formula in R's notation. */
@NullMarked
package org.dcadmm.problems.internal.formula;

import org.jspecify.annotations.NullMarked;
