package org.dcadmm.cli.output;

import java.io.PrintWriter;
import org.dcadmm.io.internal.output.Text;

/** One line on a terminal that is rewritten in place. */
public final class TerminalLine {
  /** A line that wrapped could not be rewritten. */
  private static final int WIDTH = 79;

  private final PrintWriter terminal;
  private String shown = "";

  TerminalLine(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /**
   * Returns whether standard error is a terminal. Java cannot ask that, so the Unix launcher does.
   */
  @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 give a console to a pipe.
  public static boolean isAvailable() {
    String told = System.getProperty("dcadmm.terminal");
    int java = Runtime.version().feature();
    return told != null
        ? Boolean.parseBoolean(told)
        : (java < 22 || java > 24) && System.console() != null;
  }

  void show(String line) {
    if (!line.equals(shown)) {
      shown = line;
      terminal.print("\r" + (Text.printable(line) + " ".repeat(WIDTH)).substring(0, WIDTH) + "\r");
      terminal.flush();
    }
  }

  void wipe() {
    show("");
  }
}
