/** The {@code paper} profile: Algorithm 2 of Khatana and Salapaka. */
@NullMarked
package org.dcadmm.core.internal.paper;

import org.jspecify.annotations.NullMarked;
