/**
 * Models written with named vectors and expressions. Start at {@link
 * org.dcadmm.problems.model.Model}.
 */
@NullMarked
package org.dcadmm.problems.model;

import org.jspecify.annotations.NullMarked;
