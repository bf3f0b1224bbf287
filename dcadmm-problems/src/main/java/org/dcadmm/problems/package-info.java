/** The built-in objectives and sets: see {@link Objectives} and {@link Sets}. */
@NullMarked
package org.dcadmm.problems;

import org.jspecify.annotations.NullMarked;
