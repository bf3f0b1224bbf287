/** What the runtime and a method's loop ask of each other. */
@NullMarked
package org.dcadmm.core.internal.iteration;

import org.jspecify.annotations.NullMarked;
