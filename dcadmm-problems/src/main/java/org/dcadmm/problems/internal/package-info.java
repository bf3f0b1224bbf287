/** Makes the built-in objectives and sets available by name. */
@NullMarked
package org.dcadmm.problems.internal;

import org.jspecify.annotations.NullMarked;
