package org.dcadmm.io.internal.workbook;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcadmm.problems.internal.readers.MissingValues;

/** Writes a cell's stored value as a field of delimited text, by its type and its number format. */
final class CellValues {
  private enum Shown {
    NUMBER,
    DATE,
    TIME_OF_DAY,
    DURATION
  }

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].");
  private static final Pattern BRACKETS = Pattern.compile("\\[[^]]*]");
  private static final Pattern ELAPSED = Pattern.compile("(?i)\\[(?:h+|m+|s+)]");
  private static final Pattern DATE_FIELD = Pattern.compile("(?i)[dy]|mmm");
  private static final Pattern TIME_FIELD = Pattern.compile("(?i)h|ss");
  private static final Pattern THREE_DECIMALS = Pattern.compile("-?\\d{1,3}\\.\\d{3}");
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final int LONGEST_NUMBER = 400;
  private static final double SECONDS_A_DAY = 86_400;

  private final boolean from1904;
  private final List<String> strings = new ArrayList<>();
  private final List<Shown> styles = new ArrayList<>();

  CellValues(Parts parts, String workbook, boolean from1904)
      throws IOException, XMLStreamException {
    this.from1904 = from1904;
    Optional<String> shared = parts.related(workbook, "sharedStrings", "sharedStrings");
    if (shared.isPresent()) {
      parts.read(
          shared.get(),
          (name, xml) -> {
            if (name.equals("si")) {
              strings.add(quoted(Parts.richText(xml)));
            }
          });
    }
    Optional<String> formats = parts.related(workbook, "styles", "styles");
    if (formats.isPresent()) {
      Map<String, String> codes = new HashMap<>();
      parts.read(
          formats.get(),
          (name, xml) -> {
            if (name.equals("numFmt")) {
              codes.put(Parts.attribute(xml, "numFmtId"), Parts.attribute(xml, "formatCode"));
            } else if (name.equals("cellXfs")) {
              readStyles(xml, codes);
            }
          });
    }
  }

  private void readStyles(XMLStreamReader xml, Map<String, String> codes)
      throws XMLStreamException {
    Map<String, Shown> known = new HashMap<>();
    for (xml.next(); !(xml.isEndElement() && xml.getLocalName().equals("cellXfs")); xml.next()) {
      if (xml.isStartElement() && xml.getLocalName().equals("xf")) {
        styles.add(
            known.computeIfAbsent(
                Parts.attribute(xml, "numFmtId"),
                id -> codes.containsKey(id) ? custom(codes.get(id)) : builtIn(id)));
      }
    }
  }

  private static Shown builtIn(String written) {
    int id = written.isEmpty() ? 0 : Integer.parseInt(written);
    if (id >= 45 && id <= 47) {
      return Shown.DURATION;
    }
    if ((id >= 18 && id <= 21) || id == 32 || id == 33) {
      return Shown.TIME_OF_DAY;
    }
    boolean date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return date ? Shown.DATE : Shown.NUMBER;
  }

  private static Shown custom(String code) {
    String plain = LITERALS.matcher(code.substring(0, Math.min(255, code.length()))).replaceAll("");
    if (ELAPSED.matcher(plain).find()) {
      return Shown.DURATION;
    }
    String fields = BRACKETS.matcher(plain).replaceAll("").replaceAll("(?i)general|standard", "");
    if (DATE_FIELD.matcher(fields).find()) {
      return Shown.DATE;
    }
    return TIME_FIELD.matcher(fields).find() ? Shown.TIME_OF_DAY : Shown.NUMBER;
  }

  /** Returns whether a cell is a time without a date, which is read in days. */
  boolean isTime(Cell cell) {
    return cell.type().equals("d")
        ? shown(cell) == Shown.DURATION || !cell.value().matches("\\d{4}-.*")
        : cell.isNumber()
            && (shown(cell) == Shown.DURATION
                || (shown(cell) == Shown.TIME_OF_DAY && Double.parseDouble(cell.value()) < 1));
  }

  String field(Cell cell) {
    String value = cell.value();
    if (value.isEmpty()) {
      return cell.type().equals("e") ? "#N/A" : "";
    }
    return switch (cell.type()) {
      case "s" -> sharedString(Integer.parseInt(value));
      case "str", "inlineStr" -> quoted(value);
      case "e" -> MissingValues.isError(value) ? quoted(value) : "#N/A";
      case "b" -> quoted(String.valueOf(Parts.isTrue(value)));
      case "d" -> isTime(cell) ? number(String.valueOf(days(value))) : quoted(isoDate(value));
      case "n", "" ->
          shown(cell) == Shown.NUMBER || isTime(cell)
              ? number(value)
              : date(Double.parseDouble(value));
      default -> throw new IllegalArgumentException("a cell has an unknown type");
    };
  }

  private String sharedString(int index) {
    if (index < 0 || index >= strings.size()) {
      throw new IllegalArgumentException("a cell's text is missing from the shared strings");
    }
    return strings.get(index);
  }

  private Shown shown(Cell cell) {
    return cell.style() >= 0 && cell.style() < styles.size()
        ? styles.get(cell.style())
        : Shown.NUMBER;
  }

  /** NA stays bare, since in a sheet nothing says that it is a category. */
  private static String quoted(String written) {
    String unescaped =
        ESCAPE
            .matcher(written)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
    String text = CONTROL.matcher(unescaped).replaceAll(" ").strip();
    return text.isEmpty() || MissingValues.couldBeName(text)
        ? text
        : '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String number(String written) {
    if (written.length() > LONGEST_NUMBER
        || !Character.isDigit(written.charAt(written.length() - 1))) {
      return quoted(written);
    }
    String number = new BigDecimal(written).toString();
    // A fourth decimal shows that the point does not group thousands.
    return THREE_DECIMALS.matcher(number).matches() ? number + "0" : number;
  }

  private String date(double serial) {
    LocalDateTime time = origin(serial < 60).plusSeconds(Math.round(serial * SECONDS_A_DAY));
    return serial < 1 && !from1904 ? time.format(DateTimeFormatter.ISO_LOCAL_TIME) : written(time);
  }

  /** Spreadsheets count days from one of two origins, and take 1900 for a leap year. */
  private LocalDateTime origin(boolean beforeLeapDay) {
    return from1904
        ? LocalDateTime.of(1904, 1, 1, 0, 0)
        : LocalDateTime.of(1899, 12, beforeLeapDay ? 31 : 30, 0, 0);
  }

  private static String isoDate(String value) {
    return written(dateTime(value));
  }

  private static String written(LocalDateTime time) {
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  /** Reads ISO 8601 with or without a time, and brings a time with a zone to UTC. */
  private static LocalDateTime dateTime(String value) {
    String text = value.replace(' ', 'T');
    // Excel writes more decimals than there are nanoseconds.
    TemporalAccessor parsed =
        (text.contains("T") ? DateTimeFormatter.ISO_DATE_TIME : DateTimeFormatter.ISO_DATE)
            .parse(text.replaceFirst("(\\.\\d{9})\\d+", "$1"));
    LocalTime time = parsed.query(TemporalQueries.localTime());
    ZoneOffset zone = parsed.query(TemporalQueries.offset());
    return LocalDate.from(parsed)
        .atTime(time == null ? LocalTime.MIDNIGHT : time)
        .minusSeconds(zone == null || time == null ? 0 : zone.getTotalSeconds());
  }

  /** Reads an ISO 8601 duration, a time of day, or a duration that is written as a date. */
  private double days(String value) {
    Duration length;
    if (value.matches("-?P.*")) {
      length = Duration.parse(value.replaceFirst("(\\.\\d{9})\\d+", "$1"));
    } else if (value.matches("\\d{4}-.*")) {
      LocalDateTime time = dateTime(value);
      length = Duration.between(origin(time.isBefore(LocalDateTime.of(1900, 3, 1, 0, 0))), time);
    } else {
      length =
          Duration.ofNanos(
              dateTime("2000-01-01T" + value.replace("T", "")).toLocalTime().toNanoOfDay());
    }
    return (length.getSeconds() + length.getNano() / 1e9) / SECONDS_A_DAY;
  }
}
