/**
 * The three numerical studies of Khatana and Salapaka, and a checked optimum to measure against.
 */
@NullMarked
package org.dcadmm.problems.study;

import org.jspecify.annotations.NullMarked;
