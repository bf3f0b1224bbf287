/**
 * One abstract JUnit 5 test for each plug-in interface, with a test method for each of its numbered
 * rules. Extend one and say what to test.
 *
 * <p>Inputs are seeded, so a failure repeats, and its message names the rule and prints the inputs.
 * A rule about something that the plug-in does not offer is reported as skipped. Passing is
 * evidence from samples, not a proof.
 */
@NullMarked
package org.dcadmm.testkit;

import org.jspecify.annotations.NullMarked;
