package org.dcadmm.io.internal.input;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.io.Format;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Turns a sheet of an .xlsx workbook into delimited text, a line for each row, and reads that. */
public final class Workbook {
  private static final int MOST_BYTES = 512 << 20;
  private static final int MOST_ROWS = 1 << 20;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
  private static final Pattern DATE_FIELD = Pattern.compile("(?i)[dyh]|mmm|ss");
  private static final Pattern THREE_DECIMALS = Pattern.compile("-?\\d{1,3}\\.\\d{3}");

  private final Path file;
  private final ReadableWorkbook book;

  private Workbook(Path file, ReadableWorkbook book) {
    this.file = file;
    this.book = book;
  }

  /** Goes by content, so that a workbook may come through a pipe and a CSV file be misnamed. */
  public static boolean isWorkbook(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (in.read() != 'P' || in.read() != 'K') {
        return false;
      }
      try (var zip = new ZipFile(file.toFile())) {
        return zip.stream().anyMatch(entry -> entry.getName().matches("xl/workbook\\w*\\.xml"));
      }
    } catch (IOException | IllegalArgumentException noArchive) {
      return false;
    }
  }

  /** Detects a file's format. A workbook is read as the table that it holds. */
  public static Format formatOf(Path file) {
    return isWorkbook(file) ? Format.CSV : Format.detect(file);
  }

  /** Gives a reader the name and text of the named sheet, or the first visible one with numbers. */
  static <T> T read(Path file, Optional<String> sheet, BiFunction<String, byte[], T> reader) {
    try {
      requireModestSize(file);
      var options = new ReadingOptions(hasStyles(file), false);
      try (var book = new ReadableWorkbook(file.toFile(), options)) {
        return new Workbook(file, book).read(sheet, reader);
      }
    } catch (InvalidInputException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException damage) {
      // The library reports damage by many kinds of unchecked exception.
      throw new InvalidInputException(
          file
              + " cannot be read as an .xlsx workbook ("
              + damage
              + "). Save it again, or save the sheet as CSV.",
          damage);
    }
  }

  /** Styles tell dates from numbers. They are optional, but the library insists if it is asked. */
  private static boolean hasStyles(Path file) throws IOException {
    try (var zip = new ZipFile(file.toFile())) {
      ZipEntry types = zip.getEntry("[Content_Types].xml");
      if (types == null) {
        return true;
      }
      try (InputStream in = zip.getInputStream(types)) {
        return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1).contains("styles+xml")
            || zip.stream().anyMatch(entry -> entry.getName().contains("styles"));
      }
    }
  }

  private <T> T read(Optional<String> wanted, BiFunction<String, byte[], T> reader)
      throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    String names =
        sheets.stream()
            .limit(40)
            .map(sheet -> "'" + sheet.getName() + "'")
            .collect(Collectors.joining(", "));
    List<Sheet> eligible =
        sheets.stream()
            .filter(
                sheet ->
                    wanted
                        .map(sheet.getName()::equalsIgnoreCase)
                        .orElse(sheet.getVisibility() == SheetVisibility.VISIBLE))
            .toList();
    List<Sheet> preferred =
        eligible.size() > 1
            ? eligible.stream().filter(Workbook::hasNumbers).limit(1).toList()
            : eligible;
    for (Sheet sheet : preferred.isEmpty() ? eligible : preferred) {
      byte[] text = asText(sheet);
      if (text.length > 0) {
        if (wanted.isEmpty() && eligible.size() > 1) {
          LoggerFactory.getLogger(Workbook.class)
              .warn(
                  OptionNames.explained(
                      "{}: of the sheets {}, only '{}' is read. Choose another with --sheet."),
                  file,
                  names,
                  sheet.getName());
        }
        return reader.apply(file + ", sheet '" + sheet.getName() + "'", text);
      }
    }
    throw new InvalidInputException(
        file
            + " has no "
            + wanted.map(name -> "sheet '" + name + "'").orElse("visible sheet")
            + " with data. Its sheets are "
            + names
            + OptionNames.explained("; choose one with --sheet."));
  }

  /** A workbook often opens with a sheet of notes. */
  private static boolean hasNumbers(Sheet sheet) {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.anyMatch(
          row -> row.stream().anyMatch(cell -> cell != null && cell.getValue() instanceof Number));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] asText(Sheet sheet) throws IOException {
    var text = new ByteArrayOutputStream();
    int line = 1;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> next = rows.iterator(); next.hasNext(); ) {
        Row row = next.next();
        List<String> fields = row.stream().map(this::field).toList();
        if (fields.stream().allMatch(String::isEmpty)) {
          continue;
        }
        for (; line < Math.min(row.getRowNum(), MOST_ROWS); line++) {
          text.write('\n');
        }
        byte[] bytes = (String.join(",", fields) + "\n").getBytes(StandardCharsets.UTF_8);
        if (bytes.length > limit() - text.size()) {
          throw tooLarge(file);
        }
        text.write(bytes);
        line++;
      }
    }
    return text.toByteArray();
  }

  /** A formula gives the value that was saved with it; it is never computed. */
  private String field(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || value == null) {
      return cell == null || cell.getFormula() == null ? "" : "#UNCALCULATED!";
    }
    if (!(value instanceof Number)) {
      String text = value.toString().replaceAll("\\p{Cc}", " ").replace("\"", "\"\"");
      return text.isEmpty() ? "" : '"' + text + '"';
    }
    String number = value.toString();
    if (isDate(cell)) {
      return date(Double.parseDouble(number));
    }
    // A fourth decimal shows that the point does not group thousands.
    return THREE_DECIMALS.matcher(number).matches() ? number + "0" : number;
  }

  private static boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    String format = cell.getDataFormatString();
    return (id != null
            && ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)))
        || (format != null
            && !format.contains("[h")
            && DATE_FIELD.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }

  /** Spreadsheets count days from one of two origins, and take 1900 for a leap year. */
  private String date(double serial) {
    LocalDateTime origin =
        book.isDate1904()
            ? LocalDateTime.of(1904, 1, 1, 0, 0)
            : LocalDateTime.of(1899, 12, serial < 60 ? 31 : 30, 0, 0);
    LocalDateTime time = origin.plusSeconds(Math.round(serial * 86_400));
    if (serial < 1) {
      return time.format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  /**
   * Unpacks the archive without keeping it, since the sizes that it declares may be false. A cell
   * beyond column ZZZ is refused here, as the library would make room for all before it.
   */
  private static void requireModestSize(Path file) throws IOException {
    try (var zip = new ZipFile(file.toFile())) {
      if (zip.stream().mapToDouble(ZipEntry::getSize).sum() > limit()) {
        throw tooLarge(file);
      }
      long room = limit();
      byte[] buffer = new byte[1 << 16];
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          var references = new CellReferences();
          for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            room -= count;
            if (room < 0) {
              throw tooLarge(file);
            }
            if (entry.getName().contains("worksheets/") && references.anyTooFar(buffer, count)) {
              throw new InvalidInputException(
                  file + " has a cell beyond the last column of a sheet. Save it again.");
            }
          }
        }
      }
    }
  }

  /** Looks through a sheet's XML, piece by piece, for an attribute such as r="ABCD1". */
  private static final class CellReferences {
    private static final int MOST_LETTERS = 3;
    private static final int OPENING = ' ' << 24 | 'r' << 16 | '=' << 8 | '"';
    private int lastFour;
    private int letters = -1;

    boolean anyTooFar(byte[] bytes, int count) {
      for (int k = 0; k < count && letters <= MOST_LETTERS; k++) {
        int next = bytes[k] == '\'' ? '"' : Math.max(' ', bytes[k] & 0xff);
        lastFour = lastFour << 8 | next;
        boolean inColumn = letters >= 0 && next != '"' && !Character.isDigit(next);
        letters = lastFour == OPENING ? 0 : inColumn ? letters + 1 : -1;
      }
      return letters > MOST_LETTERS;
    }
  }

  /** The shared strings and the sheet's text are held in memory, each more than once. */
  private static long limit() {
    return Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 8);
  }

  private static InvalidInputException tooLarge(Path file) {
    return new InvalidInputException(
        file
            + " unpacks to more than the limit of "
            + (limit() >> 20)
            + " MB for a workbook. Save the sheet as CSV.");
  }
}
