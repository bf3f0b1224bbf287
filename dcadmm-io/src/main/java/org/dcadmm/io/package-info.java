/** Reads and writes the files of the dcadmm command. */
@NullMarked
package org.dcadmm.io;

import org.jspecify.annotations.NullMarked;
