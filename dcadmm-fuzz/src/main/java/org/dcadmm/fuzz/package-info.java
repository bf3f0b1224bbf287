/** Coverage-guided fuzzing of the parsers, as docs/contributing.md describes it. */
@NullMarked
package org.dcadmm.fuzz;

import org.jspecify.annotations.NullMarked;
