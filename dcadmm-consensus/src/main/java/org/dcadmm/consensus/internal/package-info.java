/** The strategies' nodes and providers. Not part of the API. */
@NullMarked
package org.dcadmm.consensus.internal;

import org.jspecify.annotations.NullMarked;
