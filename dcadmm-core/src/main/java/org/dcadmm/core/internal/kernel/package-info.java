/** The hot numeric loops, on the Vector API where it is present and in plain Java elsewhere. */
@NullMarked
package org.dcadmm.core.internal.kernel;

import org.jspecify.annotations.NullMarked;
