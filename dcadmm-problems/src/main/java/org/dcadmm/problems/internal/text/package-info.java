/**
 * The input layer of all readers: a file's bytes, lines, words and numbers, and the limits on them.
 */
@NullMarked
package org.dcadmm.problems.internal.text;

import org.jspecify.annotations.NullMarked;
