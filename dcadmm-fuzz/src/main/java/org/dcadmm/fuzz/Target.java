package org.dcadmm.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Jazzer calls. Whatever escapes from here, or takes too long, is a finding. */
public final class Target {
  private static final Parser PARSER = Parser.valueOf(System.getProperty("fuzz.parser"));

  /** It has no extension, so that its content decides what it is wherever a reader asks. */
  private static final Path FILE = Path.of("work", "input");

  private Target() {}

  /** Reads one input. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    // Some file systems flush a file that is overwritten, which is slow.
    Files.deleteIfExists(FILE);
    Files.write(FILE, bytes);
    Parser.refusable(() -> PARSER.read(bytes, FILE));
  }
}
