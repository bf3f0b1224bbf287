/** What the commands write: JSON, summaries, traces and progress. */
@NullMarked
package org.dcadmm.cli.output;

import org.jspecify.annotations.NullMarked;
