/**
 * Workbooks in Office Open XML (ECMA-376), transitional or strict. The streaming libraries hide
 * what decides whether a cell is data: merged ranges, and whether formulas were calculated.
 */
@NullMarked
package org.dcadmm.io.internal.workbook;

import org.jspecify.annotations.NullMarked;
