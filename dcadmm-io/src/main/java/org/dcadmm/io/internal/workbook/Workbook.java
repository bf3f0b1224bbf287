package org.dcadmm.io.internal.workbook;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.io.Format;
import org.slf4j.LoggerFactory;

/** Chooses a sheet of an .xlsx workbook, and gives it to a reader of delimited text. */
public final class Workbook {
  private record Sheet(String name, String link, boolean visible) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Table(String source, byte[] text) {}

  private final Path file;
  private final Parts parts;
  private final List<Sheet> sheets = new ArrayList<>();
  private final Map<String, String> links = new HashMap<>();
  private boolean from1904;
  private boolean stale;

  private Workbook(Path file, Parts parts) {
    this.file = file;
    this.parts = parts;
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
      try (var parts = new Parts(file)) {
        return parts.looksLikeWorkbook();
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
  public static <T> T read(
      Path file, Optional<String> sheet, BiFunction<String, byte[], T> reader) {
    Table table;
    try (var parts = new Parts(file)) {
      parts.requireModestSize();
      table = new Workbook(file, parts).choose(sheet);
    } catch (InvalidInputException refusal) {
      throw refusal;
    } catch (IOException
        | XMLStreamException
        | IllegalArgumentException
        | ArithmeticException
        | DateTimeException damage) {
      String reason = String.valueOf(damage.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw new InvalidInputException(
          file
              + " cannot be read as an .xlsx workbook ("
              + Text.printable(reason.substring(0, Math.min(200, reason.length())))
              + "). Save it again, or save the sheet as CSV.",
          damage);
    }
    return reader.apply(table.source, table.text);
  }

  private Table choose(Optional<String> wanted) throws IOException, XMLStreamException {
    String book = parts.workbook();
    parts.read(book, this::note);
    parts.relationships(book).forEach(link -> links.put(link.id(), link.target()));
    var values = new CellValues(parts, book, from1904);
    String names =
        sheets.stream()
            .limit(40)
            .map(sheet -> "'" + sheet.name + "'")
            .collect(Collectors.joining(", "));
    List<Sheet> eligible =
        sheets.stream()
            .filter(sheet -> wanted.map(sheet.name::equalsIgnoreCase).orElse(sheet.visible))
            .filter(sheet -> links.containsKey(sheet.link))
            .toList();
    // A workbook often opens with a sheet of notes.
    for (boolean needsNumbers : new boolean[] {true, false}) {
      for (Sheet sheet : eligible) {
        var cells = new SheetText(parts, links.getOrDefault(sheet.link, ""), values, stale);
        byte[] text = cells.hasNumbers() || !needsNumbers ? cells.write() : new byte[0];
        if (text.length > 0) {
          String source = file + ", sheet '" + sheet.name + "'";
          if (wanted.isEmpty() && eligible.size() > 1) {
            warn(
                "%s: of the sheets %s, only '%s' is read. Choose another with --sheet."
                    .formatted(file, names, sheet.name));
          }
          cells.warnings().forEach(warning -> warn(source + ": " + warning));
          return new Table(source, text);
        }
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

  private void note(String element, XMLStreamReader xml) {
    switch (element) {
      case "sheet" ->
          sheets.add(
              new Sheet(
                  Text.printable(Parts.attribute(xml, "name")),
                  Parts.attribute(xml, "id"),
                  Parts.attribute(xml, "state").matches("(visible)?")));
      case "workbookPr" -> from1904 |= Parts.isTrue(Parts.attribute(xml, "date1904"));
      case "calcPr" ->
          stale =
              Parts.isTrue(Parts.attribute(xml, "fullCalcOnLoad"))
                  || Parts.attribute(xml, "calcCompleted").matches("0|false")
                  || (Parts.attribute(xml, "calcMode").equals("manual")
                      && Parts.attribute(xml, "calcOnSave").matches("0|false"));
      default -> {}
    }
  }

  private static void warn(String message) {
    LoggerFactory.getLogger(Workbook.class).warn("{}", OptionNames.explained(message));
  }
}
