/**
 * Reads tables and matrices as people save them, knowing nothing of the model that they are for.
 */
@NullMarked
package org.dcadmm.problems.internal.table;

import org.jspecify.annotations.NullMarked;
