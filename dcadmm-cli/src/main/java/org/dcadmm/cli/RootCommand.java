package org.dcadmm.cli;

import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code dcadmm} by itself. */
@Command(
    name = "dcadmm",
    mixinStandardHelpOptions = true,
    versionProvider = RootCommand.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description = "Solves constrained convex problems across a directed network of agents.",
    footer = {
      "",
      "Examples:",
      "  dcadmm solve samples/blend.yaml",
      "  dcadmm solve samples/rents.csv --intercept --json",
      "  dcadmm network ring --agents 10",
      "  dcadmm solve --help",
      "",
      "Exit codes:",
      "  0 solved or done; 1 failed; 2 bad input; 3 infeasible or unbounded; 4 stopped early",
      "",
      "Environment:",
      "  JAVA_HOME chooses the Java. JAVA_OPTS and DCADMM_OPTS give it options, such as -Xmx8g."
    })
final class RootCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    spec.commandLine().usage(spec.commandLine().getErr());
    return Exit.BAD_INPUT;
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version =
          Objects.requireNonNullElse(
              Main.class.getPackage().getImplementationVersion(), "(not packaged)");
      return new String[] {
        "dcadmm "
            + version
            + " on Java "
            + Runtime.version()
            + (VectorModule.load() ? " with" : " without")
            + " the Vector API"
      };
    }
  }
}
