package org.dcadmm.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.checkpoint.CheckpointStore;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.theory.NetworkCheck;
import org.dcadmm.io.internal.input.LoadedProblem;

/** Tells whether a solve would take a folder of checkpoints. */
final class SavedRuns {
  private SavedRuns() {}

  /**
   * Returns false only if the folder has a checkpoint that a solve of this problem would refuse.
   */
  static boolean fit(Path folder, LoadedProblem loaded, Settings settings, OptionalInt processes) {
    if (!Files.isDirectory(folder)) {
      return true;
    }
    Network network = loaded.topology().network();
    try {
      if (processes.isEmpty()) {
        int diameter = NetworkCheck.diameter(network, loaded.topology().nodes(), settings);
        read(folder, Fingerprint.of(loaded.problem(), network, diameter), settings);
      } else {
        for (Host host :
            Host.split(loaded.problem(), network, addresses(processes.getAsInt(), network))) {
          read(folder.resolve(host.address().name()), Fingerprint.of(host.problem()), settings);
        }
      }
      return true;
    } catch (InvalidInputException refused) {
      return false;
    }
  }

  private static void read(Path folder, Fingerprint fingerprint, Settings settings) {
    if (Files.isDirectory(folder)) {
      new CheckpointStore(folder, fingerprint, settings).latest();
    }
  }

  /** Only their names count, as nothing is started. */
  private static List<Host.Address> addresses(int hosts, Network network) {
    return IntStream.rangeClosed(1, Math.min(hosts, network.size()))
        .mapToObj(h -> new Host.Address("host-" + h, "127.0.0.1", h))
        .toList();
  }
}
