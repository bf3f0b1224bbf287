package org.dcadmm.cluster.internal.run;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Terms;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.checkpoint.CheckpointStore;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.checkpoint.Version1;
import org.dcadmm.core.internal.comm.Traffic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A host's checkpoints. Each is the states of its agents and a last array, its stamp, that ties it
 * to one run of all the hosts.
 */
final class Vault {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);

  /**
   * An iteration needs every host, so none is more than one checkpoint ahead. Of four, three are
   * then common to all, and two of those may be damaged.
   */
  private static final int KEPT = 4;

  private final Path folder;
  private final CheckpointStore store;
  private final CheckpointStore results;

  Vault(Path folder, Fingerprint fingerprint, Settings given) {
    this.folder = folder;
    store = new CheckpointStore(folder, fingerprint, given);
    results = new CheckpointStore(folder.resolve("result"), fingerprint, given);
  }

  /** Refuses a folder whose newest sound checkpoint is from another problem. */
  void requireOwn() {
    for (int iteration : store.iterations()) {
      if (store.read(iteration).isPresent()) {
        return;
      }
    }
  }

  /** Returns the sound checkpoints, newest first, and refuses any from another problem. */
  List<Introduction.Held> held() {
    return store.iterations().stream()
        .map(store::read)
        .flatMap(Optional::stream)
        .map(Vault::stamp)
        .toList();
  }

  /**
   * Returns the newest checkpoint that every host holds, and refuses those that cannot go together.
   */
  static Optional<Introduction.Held> common(
      List<String> hosts, List<Introduction> introductions, long layout) {
    Map<Long, String> runs = new LinkedHashMap<>();
    for (int h = 0; h < hosts.size(); h++) {
      for (Introduction.Held held : introductions.get(h).held()) {
        runs.putIfAbsent(held.run(), "'" + hosts.get(h) + "'");
        if (held.layout() != layout) {
          throw new InvalidInputException(
              "The checkpoints of host '"
                  + hosts.get(h)
                  + "' are from another network. Run with the same one, or empty the checkpoint folders.");
        }
      }
    }
    if (runs.size() > 1) {
      throw new InvalidInputException(
          "The checkpoints of hosts "
              + String.join(" and ", runs.values())
              + " are from different runs. Put back those of one run, or empty the checkpoint folders.");
    }
    Optional<Introduction.Held> common =
        introductions.get(0).held().stream()
            .filter(held -> introductions.stream().allMatch(other -> other.held().contains(held)))
            .findFirst();
    if (common.isEmpty() && !runs.isEmpty()) {
      LOG.warn("No checkpoint is held by every host, so the run starts from the beginning.");
    }
    return common;
  }

  Checkpoint read(int iteration) {
    return store
        .read(iteration)
        .orElseThrow(
            () ->
                new SolveException(
                    "The checkpoint of iteration "
                        + iteration
                        + " in "
                        + folder
                        + " was damaged while in use. Start all hosts again."));
  }

  /** Drops what lies beyond an iteration, before any host can save something else in its place. */
  void rewind(int iteration) {
    store.keepNewest(KEPT, iteration);
  }

  void save(Introduction.Held stamp, Checkpoint checkpoint) {
    store.write(
        checkpoint
            .withLabel("run", Long.toString(stamp.run()))
            .withLabel("layout", Long.toString(stamp.layout())));
    store.keepNewest(KEPT, stamp.iteration());
  }

  /** Keeps a result until the user has it, since the other hosts may be gone by then. */
  void keepResult(Terms terms, byte[] result) {
    results.write(
        new Checkpoint(
            1,
            new Traffic(0, 0, 0),
            Map.of(),
            List.of(Map.of("terms", packed(terms.encode()), "result", packed(result)))));
  }

  /** Returns the result that was kept, if it was found on the same terms. */
  Optional<byte[]> result(Terms terms) {
    return results.iterations().stream()
        .map(results::read)
        .flatMap(Optional::stream)
        .map(kept -> kept.agents().get(0))
        .filter(kept -> Arrays.equals(kept.get("terms"), packed(terms.encode())))
        .map(kept -> unpacked(Objects.requireNonNull(kept.get("result"))))
        .findFirst();
  }

  void dropResult() {
    results.keepNewest(0, 0);
  }

  private static Introduction.Held stamp(Checkpoint checkpoint) {
    double[] last = checkpoint.agents().get(checkpoint.agents().size() - 1).get(Version1.STATE);
    if (last == null) {
      return new Introduction.Held(
          checkpoint.iteration(),
          Long.parseLong(checkpoint.label("run")),
          Long.parseLong(checkpoint.label("layout")));
    }
    Decoder stamp = new Decoder(unpacked(last));
    return new Introduction.Held(checkpoint.iteration(), stamp.int64(), stamp.int64());
  }

  /** The store holds doubles, and a double holds an int exactly: the length, then the bytes. */
  private static double[] packed(byte[] bytes) {
    ByteBuffer padded =
        ByteBuffer.allocate(bytes.length + 2 * Integer.BYTES - 1).putInt(bytes.length).put(bytes);
    double[] numbers = new double[padded.capacity() / Integer.BYTES];
    Arrays.setAll(numbers, k -> padded.getInt(k * Integer.BYTES));
    return numbers;
  }

  private static byte[] unpacked(double[] numbers) {
    ByteBuffer padded = ByteBuffer.allocate(numbers.length * Integer.BYTES);
    Arrays.stream(numbers).forEach(number -> padded.putInt((int) number));
    byte[] bytes = new byte[padded.flip().getInt()];
    padded.get(bytes);
    return bytes;
  }
}
