/** Turns a file and its options into a problem with its network. */
@NullMarked
package org.dcadmm.cli.input;

import org.jspecify.annotations.NullMarked;
