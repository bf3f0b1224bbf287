/** The checks behind every verdict: methods propose, and these judge. */
@NullMarked
package org.dcadmm.core.internal.verify;

import org.jspecify.annotations.NullMarked;
