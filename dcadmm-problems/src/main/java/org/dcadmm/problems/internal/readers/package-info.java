/** What dcadmm-io and the command need of the readers, beyond their exported API. */
@NullMarked
package org.dcadmm.problems.internal.readers;

import org.jspecify.annotations.NullMarked;
