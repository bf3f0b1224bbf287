package org.dcadmm.cli;

import java.nio.file.Path;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Faults;
import org.dcadmm.core.internal.comm.Contacts;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which faults the links have. */
final class FaultOptions {
  @Option(
      names = "--faults",
      paramLabel = "SPEC",
      order = 13,
      description =
          "Simulate bad links, such as loss=0.3,delay=3. Also reorder=P, burst=B, duplicate=P, churn=T, cut=FROM>TO@ROUND and contacts=FILE, a table of from,to,first,last. Default: none.")
  private String specification = "none";

  private @Nullable Faults faults;

  /** Returns the faults. Their file is read once, since it may be a pipe. */
  Faults faults() {
    if (faults == null) {
      try {
        faults = Faults.parse(specification);
      } catch (InvalidInputException e) {
        throw new InvalidInputException("--faults: " + e.getMessage(), e);
      }
    }
    return faults;
  }

  /** Notes the table of contacts as an input. */
  void claim(ClaimedFiles files) {
    if (!faults().contacts().isEmpty()) {
      files.read("the contacts", Path.of(Contacts.model(faults()).contacts()));
    }
  }
}
