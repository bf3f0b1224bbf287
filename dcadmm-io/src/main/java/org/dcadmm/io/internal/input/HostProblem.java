package org.dcadmm.io.internal.input;

import java.io.IOException;
import java.nio.file.Path;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.checkpoint.Fingerprint;

/** The problem file of one host: its own agents and the shared part. */
public final class HostProblem {
  private HostProblem() {}

  /** Reads it. */
  public static Problem read(Path file, Plugins plugins) {
    return open(file, plugins).part();
  }

  /** Opens it. Its links are listed elsewhere, since they lead beyond its agents. */
  public static ProblemFile open(Path file, Plugins plugins) {
    ProblemFile document = ProblemFile.open(file, plugins, new Recipes());
    if (document.network().isPresent()) {
      throw document
          .network()
          .get()
          .error("A host's problem file has no network. List its links in host.yaml.");
    }
    return document;
  }

  /** Writes it, with any files of data beside it, and checks that it reads back as it was. */
  public static void write(Path file, Problem problem, Recipes recipes, Plugins plugins)
      throws IOException {
    ProblemWriter.write(file, problem, recipes);
    Problem again = read(file, plugins);

    if (!again.names().equals(problem.names())
        || !Fingerprint.of(problem).matches(Fingerprint.of(again).toArray())) {
      throw new SolveException(
          file + " does not read back as the problem that was written, so it cannot be used.");
    }
  }
}
