/** Reads the features and responses of a data set or a site, and makes losses of them. */
@NullMarked
package org.dcadmm.problems.internal.data;

import org.jspecify.annotations.NullMarked;
