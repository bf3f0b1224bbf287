/** One agent's problem, sorted by what its terms offer. Both profiles work on this form. */
@NullMarked
package org.dcadmm.core.internal.model;

import org.jspecify.annotations.NullMarked;
