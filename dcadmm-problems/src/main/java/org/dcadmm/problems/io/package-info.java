/**
 * Readers that turn data sets, linear and quadratic programs and power grids into problems.
 *
 * <p>All read through one input layer, whose public part is {@link TextFiles} and {@link Format}. A
 * file that cannot be read, or could mean two things, raises {@link
 * org.dcadmm.api.InvalidInputException} with the file, the line and the way out. Whatever is passed
 * over or assumed is logged as a warning.
 */
@NullMarked
package org.dcadmm.problems.io;

import org.jspecify.annotations.NullMarked;
