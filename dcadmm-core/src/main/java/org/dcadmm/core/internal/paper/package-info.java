/** Algorithm 2 as published: its loop, and one agent's arithmetic. */
@NullMarked
package org.dcadmm.core.internal.paper;

import org.jspecify.annotations.NullMarked;
