package org.dcadmm.problems.internal.table;

import java.util.Optional;

/** What the options state of how a table is written. The rest is worked out from the table. */
public record Dialect(
    Optional<Boolean> decimalComma,
    Optional<Boolean> header,
    Optional<Boolean> dayFirst,
    Optional<Boolean> skipTotals) {}
