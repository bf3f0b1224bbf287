/** Problem files, networks, workbooks and warm starts. */
@NullMarked
package org.dcadmm.io.internal.input;

import org.jspecify.annotations.NullMarked;
