package org.dcadmm.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code dcadmm completion}. */
@Command(
    name = "completion",
    description = "Print a script that completes commands and options in bash and zsh.",
    footer = {"", "Example:", "  source <(dcadmm completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  int run() {
    out().print(AutoComplete.bash("dcadmm", Main.commandLine()));
    return Exit.DONE;
  }
}
