/** What the commands write: summaries, traces and progress. */
@NullMarked
package org.dcadmm.cli.output;

import org.jspecify.annotations.NullMarked;
