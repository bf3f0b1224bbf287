/** The JSON result, and files that are written whole or not at all. */
@NullMarked
package org.dcadmm.io.internal.output;

import org.jspecify.annotations.NullMarked;
