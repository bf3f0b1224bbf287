/** The self-tuning ADMM: its loop, and one agent's arithmetic. */
@NullMarked
package org.dcadmm.core.internal.admm;

import org.jspecify.annotations.NullMarked;
