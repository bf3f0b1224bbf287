/** One agent's problem: its variables, terms, rows and sets. */
@NullMarked
package org.dcadmm.core.internal.model;

import org.jspecify.annotations.NullMarked;
