package org.dcadmm.problems.internal.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.slf4j.LoggerFactory;

/**
 * A cursor over a file's lines, which end in LF, CRLF or CR. The current line is a range of {@link
 * #bytes}, so that numbers are parsed without making strings.
 */
public final class Lines implements AutoCloseable {
  /** Opens the same text from its start, as often as needed. */
  @FunctionalInterface
  public interface Opener {
    Lines open(boolean quiet);
  }

  /** All readers warn under the name of the exported package, which is the one that users know. */
  public static final String LOGGER = "org.dcadmm.problems.io";

  private static final int LONGEST_QUOTATION = 60;
  private static final byte END_OF_FILE_MARK = 0x1a;

  private final String file;
  private final Source source;
  private final boolean quiet;
  private byte[] bytes = new byte[1 << 16];
  private int start;
  private int end;
  private int next;
  private int filled;
  private boolean afterReturn;
  private int linesRead;
  private int number;
  private long reserved;
  private boolean codePageAssumed;

  public Lines(Path file) {
    this(file.toString(), new Source(file), false);
  }

  /** A quiet cursor, which logs nothing, is for a first look. */
  Lines(String name, Source source, boolean quiet) {
    file = name;
    this.source = source;
    this.quiet = quiet;
  }

  public static Lines preview(Path file) {
    return new Lines(file.toString(), new Source(file), true);
  }

  public static Opener opener(Path file) {
    return quiet -> new Lines(file.toString(), new Source(file), quiet);
  }

  public static Opener opener(String name, byte[] text) {
    return quiet -> new Lines(name, new Source(name, text), quiet);
  }

  /** Moves to the next line, if there is one. */
  public boolean advance() {
    start = next;
    if (afterReturn && (start < filled || refill()) && bytes[start] == '\n') {
      start = ++next;
    }
    if (!scanToLineEnd()) {
      return false;
    }
    number = linesRead;
    // Files that were joined have a byte-order mark at each seam.
    while (end - start >= 3
        && bytes[start] == (byte) 0xef
        && bytes[start + 1] == (byte) 0xbb
        && bytes[start + 2] == (byte) 0xbf) {
      start += 3;
    }
    if (end > start && bytes[end - 1] == END_OF_FILE_MARK) {
      end--;
    }
    return true;
  }

  /** Makes the following line part of the current one, which may move within {@link #bytes}. */
  public boolean extend() {
    if (afterReturn && (next < filled || refill()) && bytes[next] == '\n') {
      next++;
    }
    return scanToLineEnd();
  }

  private boolean scanToLineEnd() {
    if (next == filled && !refill()) {
      return false;
    }
    linesRead++;
    do {
      next = firstControl(bytes, next, filled);
    } while (next == filled && refill());
    end = next;
    afterReturn = next < filled && bytes[next] == '\r';
    if (next < filled && bytes[next++] == 0) {
      throw errorAt(
          linesRead, "this is not text: it has a zero byte. Save the file as UTF-8 text.");
    }
    return true;
  }

  private static int firstControl(byte[] bytes, int from, int to) {
    for (int k = from; k < to; k++) {
      byte b = bytes[k];
      if (b <= '\r' && (b == '\n' || b == '\r' || b == 0)) {
        return k;
      }
    }
    return to;
  }

  /** Reads more, keeping the current line. */
  private boolean refill() {
    if (start > 0) {
      System.arraycopy(bytes, start, bytes, 0, filled - start);
      filled -= start;
      next -= start;
      end -= start;
      start = 0;
    }
    if (filled == bytes.length) {
      if (filled >= Limits.LINE_BYTES) {
        throw errorAt(
            linesRead,
            "the line is longer than the limit of "
                + (Limits.LINE_BYTES >> 20)
                + " MB. Check the line ends, and that every quotation mark is closed.");
      }
      bytes = Arrays.copyOf(bytes, 2 * filled);
    }
    int count = source.read(bytes, filled, bytes.length - filled);
    filled += Math.max(count, 0);
    return count > 0;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Returns the current line's number, counted from 1. */
  public int number() {
    return number;
  }

  public String text() {
    return text(start, end);
  }

  /** Decodes a range as UTF-8 or, if it is not that, as Windows-1252. */
  public String text(int from, int to) {
    String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    if (text.indexOf(0xfffd) < 0) {
      return text;
    }
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, from, to - from))
          .toString();
    } catch (CharacterCodingException notUtf8) {
      return inCodePage(from, to);
    }
  }

  private String inCodePage(int from, int to) {
    if (!codePageAssumed) {
      codePageAssumed = true;
      warn(
          "the text is not UTF-8 and is read as Windows-1252. If names look wrong, save the file as UTF-8.");
    }
    char[] text = new String(bytes, from, to - from, Charset.forName("windows-1252")).toCharArray();
    for (int k = 0; k < text.length; k++) {
      // Bytes that the code page lacks stay distinct, and so do the names that hold them.
      text[k] = text[k] == 0xfffd ? (char) (bytes[from + k] & 0xff) : text[k];
    }
    return new String(text);
  }

  /**
   * Counts memory that the file's data will take, and refuses the file before the heap runs out.
   */
  public void reserve(long bytes) {
    reserved += bytes;
    Limits.requireMemory(reserved, "the data so far", this::error);
  }

  /** Returns an error at the current line. */
  public InvalidInputException error(String message) {
    return errorAt(number, message);
  }

  public InvalidInputException errorAt(int line, String message) {
    return new InvalidInputException(
        OptionNames.explained(file + ", line " + line + ": " + message));
  }

  /** Returns an error about the file as a whole. */
  public InvalidInputException fileError(String message) {
    return new InvalidInputException(OptionNames.explained(file + ": " + message));
  }

  public void warn(String message) {
    warnAt(number, message);
  }

  public void warnAt(int line, String message) {
    log(file + ", line " + line, message);
  }

  public void warnOfFile(String message) {
    log(file, message);
  }

  private void log(String where, String message) {
    if (!quiet) {
      LoggerFactory.getLogger(LOGGER).warn("{}: {}", where, OptionNames.explained(message));
    }
  }

  /** Quotes a file's text for a message: short, and without control characters. */
  public static String quoted(String text) {
    String shown =
        text.length() > LONGEST_QUOTATION ? text.substring(0, LONGEST_QUOTATION) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  @Override
  public void close() {
    source.close();
  }
}
