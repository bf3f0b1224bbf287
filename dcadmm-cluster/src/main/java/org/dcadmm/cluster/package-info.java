/** Runs some of a problem's agents in this process, and the rest on other hosts. */
@NullMarked
package org.dcadmm.cluster;

import org.jspecify.annotations.NullMarked;
