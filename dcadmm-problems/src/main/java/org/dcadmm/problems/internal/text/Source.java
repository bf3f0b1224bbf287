package org.dcadmm.problems.internal.text;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.dcadmm.api.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** A file's bytes, decompressed, with UTF-16 and UTF-32 turned into UTF-8. */
final class Source implements AutoCloseable {
  private static final int HEAD = 64;
  private static final int BUFFER = 1 << 16;

  private final String file;
  private InputStream in = InputStream.nullInputStream();
  private long allowance = Long.MAX_VALUE;

  Source(Path file) {
    this.file = file.toString();
    requireRegular(file);
    try {
      in = new BufferedInputStream(Files.newInputStream(file));
      if (head().startsWith("\037\213")) {
        allowance = Math.max(Limits.EXPANDED_BYTES, Limits.EXPANSION * Files.size(file));
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER));
      }
      String head = head();
      refuseContainers(head);
      Charset wide = wideEncoding(head);
      if (wide != null) {
        in = new Transcoded(new InputStreamReader(in, wide.newDecoder()));
      }
    } catch (IOException e) {
      close();
      throw unreadable(e);
    }
  }

  /** Takes UTF-8 text that is already in memory. */
  Source(String name, byte[] text) {
    file = name;
    in = new ByteArrayInputStream(text);
  }

  /** Reads some bytes, and returns how many, or −1 at the end. */
  int read(byte[] buffer, int from, int length) {
    try {
      int count = in.read(buffer, from, length);
      allowance -= Math.max(count, 0);
      if (allowance < 0) {
        throw new InvalidInputException(
            file
                + " expands to more than the limit of "
                + Limits.EXPANSION
                + " times its size. If it is sound, decompress it first.");
      }
      return count;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static void requireRegular(Path file) {
    if (!Files.exists(file)) {
      throw new InvalidInputException(file + " does not exist. Check the path.");
    }
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(file + " is a folder. Name a file in it.");
    }
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(
          file + " is a pipe or a device, which cannot be read twice. Save its content to a file.");
    }
  }

  /** Returns the first bytes, one character each, without consuming them. */
  private String head() throws IOException {
    in.mark(HEAD);
    byte[] head = in.readNBytes(HEAD);
    in.reset();
    return new String(head, StandardCharsets.ISO_8859_1);
  }

  private void refuseContainers(String head) {
    Optional<String> fault = ForeignFormats.byBytes(file, head).or(() -> container(head));
    if (fault.isPresent()) {
      close();
      throw new InvalidInputException(file + " is " + fault.get());
    }
  }

  private static Optional<String> container(String head) {
    if (head.startsWith("PK\003\004") || head.startsWith("\320\317\021\340")) {
      return Optional.of(
          "a zip archive, or a spreadsheet that cannot be read here. Unpack it, or save the sheet as CSV; the command and dcadmm-io also take a sound .xlsx file as a data set.");
    }
    boolean compressed =
        head.startsWith("\3757zXZ")
            || head.startsWith("(\265/\375")
            || head.startsWith("\037\213")
            || (head.startsWith("BZh") && head.startsWith("1AY&SY", 4));
    return compressed
        ? Optional.of("compressed with xz, zstd or bzip2, or more than once. Decompress it first.")
        : Optional.empty();
  }

  /** Goes by the byte-order mark or, without one, by where the zeros of ASCII characters fall. */
  private static @Nullable Charset wideEncoding(String head) {
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    }
    int[] zeros = new int[2];
    for (int k = 0; k < head.length(); k++) {
      zeros[k % 2] += head.charAt(k) == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) <= head.length() / 8
        || Math.min(zeros[0], zeros[1]) > head.length() / 16) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  private InvalidInputException unreadable(IOException e) {
    String fault;
    if (e instanceof AccessDeniedException) {
      fault = "permission is denied. Change the file's permissions.";
    } else if (e instanceof EOFException || e instanceof ZipException) {
      fault = "its compressed data is damaged or cut short. Copy or compress it again.";
    } else if (e instanceof CharacterCodingException) {
      fault = "it begins as UTF-16 or UTF-32 text but does not go on so. Save it as UTF-8.";
    } else {
      fault = e.getMessage() + ".";
    }
    return new InvalidInputException(file + " cannot be read: " + fault, e);
  }

  /** The UTF-8 bytes of a reader's text. */
  private static final class Transcoded extends InputStream {
    private final Reader text;
    private final char[] characters = new char[BUFFER + 1];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Transcoded(Reader text) {
      this.text = text;
    }

    @Override
    public int read() throws IOException {
      return refill() ? pending.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      if (!refill()) {
        return -1;
      }
      int count = Math.min(length, pending.remaining());
      pending.get(buffer, from, count);
      return count;
    }

    private boolean refill() throws IOException {
      if (!pending.hasRemaining()) {
        int count = text.read(characters, 0, BUFFER);
        if (count > 0 && Character.isHighSurrogate(characters[count - 1])) {
          count += Math.max(0, text.read(characters, count, 1));
        }
        pending = StandardCharsets.UTF_8.encode(CharBuffer.wrap(characters, 0, Math.max(count, 0)));
      }
      return pending.hasRemaining();
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
