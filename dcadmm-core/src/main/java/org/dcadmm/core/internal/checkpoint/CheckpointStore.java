package org.dcadmm.core.internal.checkpoint;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Solver;
import org.dcadmm.core.internal.comm.Traffic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder of checkpoints of one run, each written atomically. They may hold a value for each row
 * of the data, so only their owner may read them.
 *
 * <p>A file is big-endian: the bytes DCCP, the format version, the fingerprint, the iteration,
 * three long counters, the labels, the number of agents, each agent's named arrays, and the CRC-32C
 * of all that. An array is its int length and its doubles, a text its int length and its UTF-8, and
 * a map its int size and its entries. Version 1 has no labels, and one array for each agent.
 *
 * <p>It is written under another name, forced to disk and renamed, and then its folder is forced.
 */
public final class CheckpointStore {
  private static final Logger LOG = LoggerFactory.getLogger(Solver.class);
  private static final int MAGIC = 0x44434350;
  private static final int VERSION = 2;

  /** The label of the bits sent. It is left out if they are 64 for each number. */
  private static final String BITS = "bits";

  private static final Pattern NAME = Pattern.compile("checkpoint-([0-9]{10})\\.bin");

  private final Path folder;
  private final Fingerprint fingerprint;
  private final Settings given;
  private boolean warned;

  /** Opens the folder, creating it if need be, and refuses one that cannot be written. */
  public CheckpointStore(Path folder, Fingerprint fingerprint, Settings given) {
    this.folder = folder;
    this.given = given;
    this.fingerprint = fingerprint;
    try {
      Disk.createPrivateFolder(folder);
      Files.delete(Files.createTempFile(folder, "probe", ".tmp"));
    } catch (IOException e) {
      throw new InvalidInputException(
          "The checkpoint folder " + folder + " cannot be written (" + e + "). Choose another.", e);
    }
  }

  /** Returns the iterations that have a file, sound or not, newest first. */
  public List<Integer> iterations() {
    try {
      return list();
    } catch (IOException e) {
      throw failure("listed", e);
    }
  }

  private List<Integer> list() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> NAME.matcher(String.valueOf(file.getFileName())))
          .filter(Matcher::matches)
          .map(name -> (int) Math.min(Integer.MAX_VALUE, Long.parseLong(name.group(1))))
          .sorted(Comparator.reverseOrder())
          .toList();
    }
  }

  /**
   * Returns a checkpoint, or nothing if its file is damaged.
   *
   * @throws InvalidInputException if it is sound but belongs to another run, or to a later release
   */
  public Optional<Checkpoint> read(int iteration) {
    Path file = file(iteration);
    ByteBuffer bytes;
    try {
      bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    } catch (IOException e) {
      throw failure("read", e);
    }
    if (!isSound(bytes) || bytes.getInt() != MAGIC) {
      LOG.warn("Skipping {}, which is damaged", file);
      return Optional.empty();
    }
    int version = bytes.getInt();
    if (version < 1 || version > VERSION) {
      throw new InvalidInputException(
          file
              + " has format version "
              + version
              + ", but this release reads up to version "
              + VERSION
              + ". Use a newer dcadmm.");
    }
    double[] stored = readArray(bytes);
    Optional<Map<String, String>> known =
        version == 1
            ? Version1.identify(stored, fingerprint, given)
            : Optional.of(Map.<String, String>of()).filter(none -> fingerprint.matches(stored));
    if (known.isEmpty()) {
      throw new InvalidInputException(
          file
              + " is from another problem, network or settings. Run with the same ones, or use an empty folder.");
    }
    int saved = bytes.getInt();
    Traffic traffic = new Traffic(bytes.getLong(), bytes.getLong(), bytes.getLong());
    Map<String, String> labels =
        version == 1 ? known.get() : readMap(bytes, CheckpointStore::readText);
    String bits = labels.get(BITS);
    if (bits != null) {
      traffic =
          new Traffic(
              traffic.rounds(), traffic.messages(), traffic.numbers(), Long.parseLong(bits));
    }
    List<Map<String, double[]>> agents =
        IntStream.range(0, bytes.getInt())
            .mapToObj(
                i ->
                    version == 1
                        ? Map.of(Version1.STATE, readArray(bytes))
                        : readMap(bytes, CheckpointStore::readArray))
            .toList();
    return Optional.of(new Checkpoint(saved, traffic, labels, agents));
  }

  /** Returns the newest checkpoint that is not damaged. */
  public Optional<Checkpoint> latest() {
    return iterations().stream().map(this::read).flatMap(Optional::stream).findFirst();
  }

  /** Returns whether it was written. A failure is only a warning, as the answer matters more. */
  public boolean write(Checkpoint checkpoint) {
    Path partial = folder.resolve("checkpoint.tmp");
    try {
      try (FileChannel channel = Disk.createPrivateFile(partial)) {
        CRC32C crc = new CRC32C();
        DataOutputStream out =
            new DataOutputStream(
                new BufferedOutputStream(
                    new CheckedOutputStream(Channels.newOutputStream(channel), crc), 1 << 16));
        writeBody(checkpoint, out);
        out.flush();
        out.writeInt((int) crc.getValue());
        out.flush();
        channel.force(true);
      }
      Disk.rename(partial, file(checkpoint.iteration()));
      return true;
    } catch (IOException e) {
      warn(failure("written", e));
      return false;
    }
  }

  /** Keeps the newest few files up to the given iteration. Later ones are damaged or abandoned. */
  public void keepNewest(int count, int iteration) {
    keepOnly(all -> all.stream().filter(one -> one <= iteration).limit(count).toList());
  }

  /** Deletes the files of the iterations before this one. */
  public void keepFrom(int iteration) {
    keepOnly(all -> all.stream().filter(one -> one >= iteration).toList());
  }

  private void keepOnly(UnaryOperator<List<Integer>> choice) {
    try {
      List<Integer> all = list();
      List<Integer> kept = choice.apply(all);
      for (int iteration : all) {
        if (!kept.contains(iteration)) {
          Files.deleteIfExists(file(iteration));
        }
      }
    } catch (IOException e) {
      warn(failure("tidied", e));
    }
  }

  private void warn(SolveException failure) {
    if (!warned) {
      LOG.warn("{}. The run goes on without that.", failure.getMessage());
    }
    warned = true;
  }

  private void writeBody(Checkpoint checkpoint, DataOutputStream out) throws IOException {
    out.writeInt(MAGIC);
    out.writeInt(VERSION);
    writeArray(fingerprint.toArray(), out);
    out.writeInt(checkpoint.iteration());
    out.writeLong(checkpoint.traffic().rounds());
    out.writeLong(checkpoint.traffic().messages());
    out.writeLong(checkpoint.traffic().numbers());
    Map<String, String> labels = new TreeMap<>(checkpoint.labels());
    if (checkpoint.traffic().bits() != Double.SIZE * checkpoint.traffic().numbers()) {
      labels.put(BITS, Long.toString(checkpoint.traffic().bits()));
    }
    out.writeInt(labels.size());
    for (Map.Entry<String, String> label : labels.entrySet()) {
      writeText(label.getKey(), out);
      writeText(label.getValue(), out);
    }
    out.writeInt(checkpoint.agents().size());
    for (Map<String, double[]> agent : checkpoint.agents()) {
      out.writeInt(agent.size());
      for (Map.Entry<String, double[]> array : new TreeMap<>(agent).entrySet()) {
        writeText(array.getKey(), out);
        writeArray(array.getValue(), out);
      }
    }
  }

  private static void writeText(String text, DataOutputStream out) throws IOException {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(encoded.length);
    out.write(encoded);
  }

  private static String readText(ByteBuffer bytes) {
    byte[] encoded = new byte[Objects.checkIndex(bytes.getInt(), bytes.remaining() + 1)];
    bytes.get(encoded);
    return new String(encoded, StandardCharsets.UTF_8);
  }

  private static <T> Map<String, T> readMap(ByteBuffer bytes, Function<ByteBuffer, T> value) {
    Map<String, T> map = new TreeMap<>();
    for (int left = bytes.getInt(); left > 0; left--) {
      map.put(readText(bytes), value.apply(bytes));
    }
    return map;
  }

  private static boolean isSound(ByteBuffer bytes) {
    int end = bytes.limit() - Integer.BYTES;
    if (end < 2 * Integer.BYTES) {
      return false;
    }
    CRC32C crc = new CRC32C();
    crc.update(bytes.slice(0, end));
    return (int) crc.getValue() == bytes.getInt(end);
  }

  private static void writeArray(double[] values, DataOutputStream out) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  private static double[] readArray(ByteBuffer bytes) {
    double[] values =
        new double[Objects.checkIndex(bytes.getInt(), bytes.remaining() / Double.BYTES + 1)];
    Arrays.setAll(values, k -> bytes.getDouble());
    return values;
  }

  private Path file(int iteration) {
    return folder.resolve(String.format(Locale.ROOT, "checkpoint-%010d.bin", iteration));
  }

  private SolveException failure(String verb, IOException cause) {
    return new SolveException(
        "The checkpoints in " + folder + " cannot be " + verb + ": " + cause, cause);
  }
}
