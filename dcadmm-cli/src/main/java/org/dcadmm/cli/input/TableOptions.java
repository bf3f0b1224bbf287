package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a table leaves ambiguous. */
public final class TableOptions {
  enum Decimal {
    POINT,
    COMMA
  }

  enum Header {
    YES,
    NO
  }

  enum DateOrder {
    DMY,
    MDY
  }

  enum Totals {
    KEEP,
    SKIP
  }

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 28,
      description = "For workbooks: the sheet to read, in place of the first.")
  private @Nullable String sheet;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      order = 28,
      description =
          "For tables: point or comma; the other groups thousands. Needed only if no number shows it.")
  private @Nullable Decimal decimal;

  @Option(
      names = "--header",
      paramLabel = "WORD",
      order = 28,
      description =
          "For tables: yes or no, whether the first full row names the columns. Needed only if it could be data.")
  private @Nullable Header header;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      order = 28,
      description =
          "For tables: dmy or mdy, how to read 01/02/2024. Needed only if no date shows it.")
  private @Nullable DateOrder dates;

  @Option(
      names = "--totals",
      paramLabel = "WORD",
      order = 28,
      description =
          "For tables: keep or skip the rows that look like totals. Without it, those that add up are skipped.")
  private @Nullable Totals totals;

  /** Refuses the options that a file does not take. */
  public void requireSuited(Path file, Format format) {
    boolean workbook = format == Format.CSV && Workbook.isWorkbook(file);
    List<String> idle =
        given().stream()
            .filter(option -> format != Format.CSV || (option.equals("--sheet") && !workbook))
            .toList();
    if (!idle.isEmpty()) {
      throw new InvalidInputException(
          file
              + " is no "
              + (format == Format.CSV ? "workbook" : "table")
              + ", so it does not take "
              + String.join(", ", idle)
              + ". Leave that out.");
    }
  }

  /** Adds what was stated to some options. */
  public DataSet.Options addedTo(DataSet.Options others) {
    DataSet.Options all = sheet == null ? others : others.withSheet(sheet);
    all = decimal == null ? all : all.withDecimalComma(decimal == Decimal.COMMA);
    all = header == null ? all : all.withHeader(header == Header.YES);
    all = dates == null ? all : all.withDayFirst(dates == DateOrder.DMY);
    return totals == null ? all : all.withSkipTotals(totals == Totals.SKIP);
  }

  /** Returns the names of the options that were given. */
  List<String> given() {
    return Stream.of(
            sheet != null ? "--sheet" : "",
            decimal != null ? "--decimal" : "",
            header != null ? "--header" : "",
            dates != null ? "--dates" : "",
            totals != null ? "--totals" : "")
        .filter(option -> !option.isEmpty())
        .toList();
  }
}
