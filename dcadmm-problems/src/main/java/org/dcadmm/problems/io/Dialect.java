package org.dcadmm.problems.io;

import java.util.Optional;

/**
 * How a table is written. What is not stated is worked out from the table, which is refused if it
 * could mean two things. Immutable.
 */
public final class Dialect {
  final Optional<Boolean> decimalComma;
  final Optional<Boolean> header;
  final Optional<Boolean> dayFirst;
  final Optional<Boolean> skipTotals;

  private Dialect(
      Optional<Boolean> decimalComma,
      Optional<Boolean> header,
      Optional<Boolean> dayFirst,
      Optional<Boolean> skipTotals) {
    this.decimalComma = decimalComma;
    this.header = header;
    this.dayFirst = dayFirst;
    this.skipTotals = skipTotals;
  }

  /** Returns the dialect that states nothing. */
  public static Dialect detected() {
    return new Dialect(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
  }

  /** States whether the decimal mark is a comma or a point. The other groups thousands. */
  public Dialect withDecimalComma(boolean comma) {
    return new Dialect(Optional.of(comma), header, dayFirst, skipTotals);
  }

  /** States whether the first full row names the columns. */
  public Dialect withHeader(boolean present) {
    return new Dialect(decimalComma, Optional.of(present), dayFirst, skipTotals);
  }

  /** States whether 01/02/2024 is in February, with the day first, or in January. */
  public Dialect withDayFirst(boolean first) {
    return new Dialect(decimalComma, header, Optional.of(first), skipTotals);
  }

  /** States whether rows that look like totals are passed over, or read as observations. */
  public Dialect withSkipTotals(boolean skip) {
    return new Dialect(decimalComma, header, dayFirst, Optional.of(skip));
  }
}
