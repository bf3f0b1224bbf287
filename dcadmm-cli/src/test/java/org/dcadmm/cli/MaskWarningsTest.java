package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A masked run says what its totals can show, and a smooth fit has nothing to say. */
class MaskWarningsTest {
  @ParameterizedTest
  @CsvSource({
    "rents.csv, 0, ''",
    "rents.csv --profile admm, 0, ''",
    "rents.csv --loss huber, 1, single rows",
    "rents.csv --loss huber --metric diagonal, 0, ''",
    "fleet.yaml, 1, coupling row",
    "blend.yaml, 2, single rows",
    "blend.yaml --metric diagonal, 1, alone constrains"
  })
  void warns(String problem, int warnings, String words) {
    List<Object> arguments = new ArrayList<>(List.of(problem.split(" ", -1)));
    arguments.set(0, Run.SAMPLES.resolve(arguments.get(0).toString()));
    arguments.addAll(0, List.of("solve", "--consensus", "masked", "--max-iterations", 1));
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream usual = System.err;
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try {
      assertThat(Run.of(arguments.toArray()).exit()).isIn(0, 4);
    } finally {
      System.setErr(usual);
    }
    String text = log.toString(StandardCharsets.UTF_8);
    assertThat(text.lines().filter(line -> line.contains("Masks do not hide"))).hasSize(warnings);
    assertThat(text).contains(words);
  }
}
