package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemFileTest {
  /** The nearest point to (3, 1) with x + y <= 2 is (2, 0). */
  private static final String PLAIN =
      """
      version: 1
      variables: [x, y]
      agents:
        - name: north
          objective: [{type: quadratic, P: [[1, 0], [0, 1]], q: [-3, -1]}]
        - name: south
          inequalities: {A: [[1, 1]], b: [2]}
      """;

  @TempDir Path folder;

  private Run solve(String yaml) {
    return Run.of("solve", Run.write(folder, "p.yaml", yaml), "--json");
  }

  private static void assertAnswer(Run run, double... x) {
    assertThat(run.exits(0).numbers("x")).containsExactly(x, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      inequalities: {A | INEQUALITIES: {a
      type: quadratic | Type: Quadratic
      q: [-3, -1] | q: [\u22123, -1D+00]
      q: [-3, -1] | q: ["-3", -.1e1]
      b: [2] | b: 2
      b: [2] | b:\u00a0[2]
      A: [[1, 1]] | A: [1, 1]
      {A: [[1, 1]], b: [2]} | [{A: [[1, 1]], b: [2]}, {A: [[1, 0]], b: .inf}]
      {A: [[1, 1]], b: [2]} | {<<: {A: [[1, 1]], b: 9}, b: 2}
      {A: [[1, 1]], b: [2]} | {A: [[&one 1, *one]], b: 2, names: ~}
      name: south | name: no
      """)
  void readsOtherSpellingsAlike(String plain, String other) {
    assertThat(PLAIN).contains(plain);
    assertAnswer(solve(PLAIN.replace(plain, other)), 2, 0);
  }

  @Test
  void readsCompressedUtf16WithoutAnExtension() throws IOException {
    Path file = folder.resolve("problem");
    try (GZIPOutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(PLAIN.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
    }
    assertAnswer(Run.of("solve", file, "--json"), 2, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      inequalities | inequalites | line 7, agent 'south' | Did you mean 'inequalities'?
      quadratic | qaudratic | line 5, agent 'north' | Did you mean 'quadratic'?
      q: [-3, -1] | qq: 1 | line 5 | Did you mean 'q'?
      b: [2] | b: [2], B: [3] | line 7 | already given
      b: [2] | b: [2, 3] | line 7, agent 'south', inequalities, b | 2 entries
      b: [2] | b: [.nan] | line 7 | not a number
      b: [2] | b: [~] | line 7 | Found nothing
      b: [2] | b: '2,5' | line 7 | '2,5' is not a number
      b: [2] | b: absent.csv | line 7 | no file
      q: [-3, -1] | q: ~ | line 5, agent 'north', objective, q | Found nothing
      b: [2] | b: ~ | line 7 | 'b' is missing
      [[1, 1]] | [[1, 1], [1]] | line 7 | Row 2 has 1 entries
      [-3, -1] | [.inf, 1] | line 5, agent 'north' | finite
      name: south | name: north | line 6 | Two agents
      [x, y] | [x, x] | line 2 | Two variables
      [x, y] | 2000000000 | line 2 | whole number from 1 to
      [x, y] | [x, y | line 3 | not valid YAML
      [x, y] | !!java.io.File [x] | line 2 | tag
      [x, y] | &self [*self] | line 2 | alias
      version: 1 | network: {links: [[north, suoth]]} | line 1 | Did you mean 'south'?
      version: 1 | network: {links: [[north, south]]} | not strongly connected | from 'south' to 'north'
      """)
  void refusesAFaultByLineAndField(String plain, String faulty, String where, String why) {
    solve(PLAIN.replace(plain, faulty)).isRefused("p.yaml", where, why);
  }

  @Test
  void refusesANewerVersionBeforeItsUnknownKeys() {
    solve("novelty: 1\n" + PLAIN.replace("version: 1", "version: 4"))
        .isRefused("line 2", "version 4", "newer dcadmm");
  }

  @Test
  void refusesWhatWouldBeLost() {
    solve(PLAIN + "---\n" + PLAIN).isRefused("line 9", "second YAML document");
    solve("").isRefused("p.yaml", "Found nothing");
    Run.of("solve", Run.write(folder, "p.json", "{\"variables\": 1,\n\"variables\": 2}"))
        .isRefused("line 2", "already given");
    Run.of("solve", Run.write(folder, "p.json", "{\"variables\": 1,\n\"agents\": ["))
        .isRefused("p.json", "not valid JSON");
  }

  @Test
  void refusesDeepNestingAndMultiplyingAliases() {
    solve("variables: " + "[".repeat(10_000)).isRefused("limit of 32");
    Run.of("solve", Run.write(folder, "p.json", "[".repeat(10_000))).isRefused("limit of 32");
    StringBuilder yaml = new StringBuilder("a0: &a0 [1, 1]\n");
    for (int i = 1; i < 60; i++) {
      yaml.append("a" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n");
    }
    solve(yaml.toString()).isRefused("limit of 2000000 values");
  }

  /** With weight 1, the group (3, 4) shrinks by a fifth, and the group (2) by a half. */
  @ParameterizedTest
  @ValueSource(strings = {"[[1, 2], [3]]", "[[a, b], [c]]", "[[1..2], [c]]", "[[a..b], [3..3]]"})
  void groupsGoByNameOrFromOne(String groups) {
    assertAnswer(solve(grouped(groups)), 2.4, 3.2, 1);
  }

  @Test
  void refusesGroupsThatCountFromZeroOrAreFlat() {
    solve(grouped("[[0, 1]]")).isRefused("'0' is no variable", "from 1 to 3");
    solve(grouped("[1, 2]")).isRefused("each group as a list");
  }

  private static String grouped(String groups) {
    return "variables: [a, b, c]\nagents: [{objective: [{type: l2-squared}, {type: linear, q: [-3, -4, -2]}]}]\n"
        + "shared: {objective: {type: group-l1, groups: "
        + groups
        + "}}";
  }

  @Test
  void aNetworkFileIsFoundBesideTheProblemAndMatchedByName() {
    Run.write(folder, "net.edges", "south north\nnorth south\n");
    assertAnswer(solve(PLAIN + "network: net.edges"), 2, 0);
    Run.write(folder, "net.edges", "suoth north\nnorth suoth\n");
    solve(PLAIN + "network: net.edges").isRefused("'suoth'", "Did you mean 'south'?");
  }

  @Test
  void tooManyValuesAreRefusedBeforeTheyAreParsed() {
    // The unknown alias would be refused first if the text were parsed.
    solve("variables: *none\nagents: [" + "1,".repeat(2_000_000) + "]")
        .isRefused("line 2", "limit of 2000000 values");
    solve("# " + ",".repeat(2_000_001) + "\nvariables: *none").isRefused("alias");
  }
}
