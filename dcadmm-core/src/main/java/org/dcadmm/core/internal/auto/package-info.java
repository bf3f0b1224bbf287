/** The {@code auto} profile: the same splitting, with a learned metric and acceleration. */
@NullMarked
package org.dcadmm.core.internal.auto;

import org.jspecify.annotations.NullMarked;
