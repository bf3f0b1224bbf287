/**
 * Describe a {@link org.dcadmm.core.Problem} and a {@link org.dcadmm.core.Network}, and give both
 * to a {@link org.dcadmm.core.Solver}.
 */
@NullMarked
package org.dcadmm.core;

import org.jspecify.annotations.NullMarked;
