package org.dcadmm.fuzz;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Fuzzes parsers one after another, each in a JVM of its own with a heap of 512 MB. */
public final class Campaign {
  private Campaign() {}

  /** Takes the project's root, a folder to work in, the parsers or "all", and seconds for each. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<Parser> parsers =
        arguments[2].equals("all")
            ? List.of(Parser.values())
            : Arrays.stream(arguments[2].toUpperCase(Locale.ROOT).split(",", -1))
                .map(Parser::valueOf)
                .toList();
    boolean clean = true;
    for (Parser parser : parsers) {
      Path folder = Path.of(arguments[1], parser.key());
      Files.createDirectories(folder.resolve("work"));
      seed(parser, Path.of(arguments[0]), Files.createDirectories(folder.resolve("corpus")));
      boolean passed = fuzz(parser, Path.of(arguments[0]), folder, Integer.parseInt(arguments[3]));
      System.out.println(
          parser.key()
              + ": "
              + (passed ? "nothing found" : "FAILED")
              + "; see "
              + folder.resolve("log"));
      clean &= passed;
    }
    System.exit(clean ? 0 : 1);
  }

  private static void seed(Parser parser, Path root, Path corpus) throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String sample : parser.samples()) {
      if (sample.endsWith(".hex")) {
        Files.readAllLines(root.resolve(sample))
            .forEach(line -> seeds.add(HexFormat.of().parseHex(line)));
      } else {
        seeds.add(Files.readAllBytes(root.resolve(sample)));
      }
    }
    Path own = root.resolve("dcadmm-fuzz/seeds").resolve(parser.key());
    try (Stream<Path> files = Files.exists(own) ? Files.list(own) : Stream.empty()) {
      for (Path file : files.sorted().toList()) {
        seeds.add(Files.readAllBytes(file));
      }
    }
    for (int k = 0; k < seeds.size(); k++) {
      Files.write(corpus.resolve("seed-" + k), seeds.get(k));
    }
  }

  private static boolean fuzz(Parser parser, Path root, Path folder, int seconds)
      throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    int exit =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-OmitStackTraceInFastThrow",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-Dfuzz.parser=" + parser.name(),
                "-Dfuzz.root=" + root.toAbsolutePath(),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Target.class.getName(),
                "--instrumentation_includes=org.dcadmm.**",
                "--custom_hook_includes=org.dcadmm.**",
                "--keep_going=10",
                "-max_total_time=" + seconds,
                "-max_len=8192",
                "-timeout=20",
                "corpus")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    // Jazzer goes on after a finding, so its exit code may not tell of one.
    return exit == 0
        && !Files.readString(log, StandardCharsets.ISO_8859_1).contains("== Java Exception");
  }
}
