/** Reads MATPOWER cases, cuts them into areas, and builds each area's DC model. */
@NullMarked
package org.dcadmm.problems.internal.grid;

import org.jspecify.annotations.NullMarked;
