package org.dcadmm.cluster.internal.run;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.checkpoint.CheckpointStore;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.checkpoint.Version1;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Traffic;

/**
 * A host's checkpoint store. Labels tie each checkpoint to one session of all the hosts.
 *
 * <p>An iteration needs every host, so when one saves, all have saved the checkpoint before. Only
 * those older than that are ever deleted.
 */
final class HostCheckpoints {
  /** Of four, three are common to all hosts, and two of those may be damaged. */
  private static final int KEPT = 4;

  private final Path folder;
  private final CheckpointStore store;
  private final CheckpointStore results;
  private final Optional<String> savedStrategy;

  /** The iterations of the newest checkpoints that this session resumed among or wrote. */
  private final NavigableSet<Integer> kept = new TreeSet<>();

  private long run;
  private long layout;
  private long session;

  /** Refuses a folder whose newest sound checkpoint is from another problem. */
  HostCheckpoints(Path folder, Fingerprint fingerprint, Settings given) {
    this.folder = folder;
    store = new CheckpointStore(folder, fingerprint, given);
    results = new CheckpointStore(folder.resolve("result"), fingerprint, given);
    savedStrategy = store.latest().map(one -> one.label(Checkpoint.STRATEGY));
  }

  /**
   * Returns the strategy of the run that the folder held at the start, if that was one that masks.
   */
  Optional<ConsensusStrategy> masking() {
    try {
      return savedStrategy.map(Collectives::named).filter(HostSum::masks);
    } catch (InvalidInputException notAvailable) {
      return Optional.empty();
    }
  }

  /** Returns the sound checkpoints, newest first, and refuses any from another problem. */
  List<Introduction.Held> held() {
    return store.iterations().stream()
        .map(store::read)
        .flatMap(Optional::stream)
        .map(HostCheckpoints::stamp)
        .toList();
  }

  /** Begins a session, and returns the newest checkpoint that every host holds. */
  Optional<Checkpoint> resume(
      List<String> hosts, List<Introduction> introductions, long layoutDigest, long number) {
    List<List<Introduction.Held>> held = introductions.stream().map(Introduction::held).toList();
    layout = layoutDigest;
    session = number;
    run = runOf(hosts, held).orElse(number);
    kept.clear();
    held.get(0).stream()
        .filter(one -> held.stream().allMatch(other -> other.contains(one)))
        .forEach(one -> kept.add(one.iteration()));
    if (!kept.isEmpty()) {
      return Optional.of(read(kept.last()));
    }
    // A host may have been killed before its first, when the start is the last common point.
    if (held.stream().flatMap(List::stream).anyMatch(one -> one.previous() > 0)) {
      throw noneInCommon(hosts, held);
    }
    return Optional.empty();
  }

  /** Returns whether the checkpoint could be written. */
  boolean save(Checkpoint checkpoint) {
    if (!store.write(
        checkpoint
            .withLabel("run", Long.toString(run))
            .withLabel("layout", Long.toString(layout))
            .withLabel("session", Long.toString(session))
            .withLabel("previous", Integer.toString(kept.isEmpty() ? 0 : kept.last())))) {
      return false;
    }
    kept.add(checkpoint.iteration());
    while (kept.size() > KEPT) {
      kept.pollFirst();
    }
    if (kept.size() == KEPT) {
      store.keepFrom(kept.first());
    }
    return true;
  }

  /** Refuses checkpoints that cannot go together. */
  private Optional<Long> runOf(List<String> hosts, List<List<Introduction.Held>> held) {
    Map<Long, String> runs = new LinkedHashMap<>();
    for (int h = 0; h < hosts.size(); h++) {
      for (Introduction.Held one : held.get(h)) {
        runs.putIfAbsent(one.run(), "'" + hosts.get(h) + "'");
        if (one.layout() != layout) {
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
    return runs.keySet().stream().findFirst();
  }

  private static InvalidInputException noneInCommon(
      List<String> hosts, List<List<Introduction.Held>> held) {
    StringJoiner each = new StringJoiner("; ");
    for (int h = 0; h < hosts.size(); h++) {
      List<Integer> iterations = held.get(h).stream().map(Introduction.Held::iteration).toList();
      each.add(
          "host '"
              + hosts.get(h)
              + "' has "
              + (iterations.isEmpty() ? "none" : "iterations " + iterations));
    }
    return new InvalidInputException(
        "The hosts have no checkpoint in common: "
            + each
            + ". Nothing was deleted. Put the missing checkpoints back and start all hosts again,"
            + " or give every host an empty checkpoint folder to begin anew.");
  }

  private Checkpoint read(int iteration) {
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

  /** Keeps a result until the user has it, since the other hosts may be gone by then. */
  void keepResult(CommonSettings common, byte[] result) {
    results.write(
        new Checkpoint(
            1,
            new Traffic(0, 0, 0),
            Map.of(),
            List.of(Map.of("settings", packed(common.encode()), "result", packed(result)))));
  }

  /** Returns the result that was kept, if it was found with the same settings. */
  Optional<byte[]> result(CommonSettings common) {
    return results.iterations().stream()
        .map(results::read)
        .flatMap(Optional::stream)
        .map(one -> one.agents().get(0))
        .filter(
            one ->
                common.accepts(
                    CommonSettings.decode(unpacked(Objects.requireNonNull(one.get("settings"))))))
        .map(one -> unpacked(Objects.requireNonNull(one.get("result"))))
        .findFirst();
  }

  void dropResult() {
    results.keepNewest(0, 0);
  }

  /** Version 1 has no labels, but one more array after its agents'. */
  private static Introduction.Held stamp(Checkpoint checkpoint) {
    double[] last = checkpoint.agents().get(checkpoint.agents().size() - 1).get(Version1.STATE);
    if (last == null) {
      return new Introduction.Held(
          checkpoint.iteration(),
          Long.parseLong(checkpoint.label("run")),
          Long.parseLong(checkpoint.label("layout")),
          Long.parseLong(checkpoint.label("session")),
          Integer.parseInt(checkpoint.label("previous")));
    }
    Decoder stamp = new Decoder(unpacked(last));
    return new Introduction.Held(
        checkpoint.iteration(), stamp.int64(), stamp.int64(), 0, checkpoint.iteration() - 1);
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
