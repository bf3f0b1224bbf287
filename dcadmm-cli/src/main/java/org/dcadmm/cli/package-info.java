/** The commands and their options. This is a program, not a library: nothing here is promised. */
@NullMarked
package org.dcadmm.cli;

import org.jspecify.annotations.NullMarked;
