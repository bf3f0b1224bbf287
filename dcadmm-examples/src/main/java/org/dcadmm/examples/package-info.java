/** Short programs to copy from. Their figures are invented. */
@NullMarked
package org.dcadmm.examples;

import org.jspecify.annotations.NullMarked;
