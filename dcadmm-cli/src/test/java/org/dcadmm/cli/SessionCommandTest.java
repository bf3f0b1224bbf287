package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionCommandTest {
  private static final String OPEN =
      "{'open': {'data': {'most': 100}, 'variables': {'x': 1}, 'shared': {'subject_to': ['x <= most']}, 'agents': [%s, %s]}}"
          .formatted(agent("a", 1), agent("b", 3));

  private static final String SOLVE = "{'solve': {}}";

  static String agent(String name, double target) {
    return "{'name': '%s', 'data': {'t': %s}, 'minimise': 'square(x - t)'}".formatted(name, target);
  }

  @Test
  void theAnswerFollowsEachChange() {
    List<Run> replies =
        session(
            OPEN,
            SOLVE,
            "{'set': {'agent': 'a', 'data': {'t': 5}}}",
            SOLVE,
            "{'join': " + agent("c", 10) + ", 'links': [['a', 'c'], ['c', 'b']]}",
            SOLVE,
            "{'replace': " + agent("c", 1) + "}",
            "{'solve': {'tol': 1e-9, 'trace': true}}",
            "{'leave': 'c'}",
            SOLVE,
            "{'set': {'data': {'most': -1}}}",
            SOLVE);
    assertThat(
            IntStream.range(0, 6)
                .mapToDouble(k -> replies.get(2 * k + 1).number("values", "shared", "x", 0))
                .toArray())
        .containsExactly(new double[] {2, 4, 6, 3, 4, -1}, within(1e-6));
    assertThat(replies.get(7).number("settings", "tolerance")).isEqualTo(1e-9);
    assertThat((List<?>) replies.get(7).at("trace"))
        .hasSize((int) replies.get(7).number("iterations"));
    assertThat(replies.get(9).number("settings", "tolerance")).isEqualTo(1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'solve':                                                   | not valid JSON
          [1]                                                         | Give an object with one of open
          {'slove': {}}                                               | 'slove' is no request
          {'solve': {'tol': -1}}                                      | --tol
          {'solve': {'formula': 'y ~ x'}}                             | only a data set
          {'solve': {}, 'leave': 'a'}                                 | 'leave' is unknown
          {'open': 'missing.yaml'}                                    | missing.yaml
          {'open': {'agents': 3}}                                     | request, line 1
          {'set': {'data': {'mots': 1}}}                              | no data named 'mots'
          {'set': {'data': {'most': 0, 't': 1}}}                      | no data named 't'
          {'set': {'agent': 'a', 'data': {'t': [1, 2]}}}              | one number
          {'set': {'agent': 'z', 'data': {'t': 1}}}                   | No agent here is named 'z'
          {'replace': {'name': 'a', 'minimise': '-square(x)'}}        | convex
          {'join': {'name': 'a'}, 'links': []}                        | there already
          {'join': {'name': 'c'}, 'links': [['a', 'c']]}              | not strongly connected
          {'join': {'name': 'c'}, 'links': [['a', 'c'], ['c', 'z']]}  | 'z'
          {'connect': {}}                                             | node --session
          """)
  void aBadRequestIsRefusedAndChangesNothing(String request, String words) {
    List<Run> replies = session(OPEN, request, SOLVE);
    assertThat((String) replies.get(1).at("error")).contains(words);
    assertThat(replies.get(1).at("refused")).isEqualTo(true);
    assertThat(replies.get(2).number("objective")).isCloseTo(2, within(1e-6));
    assertThat(replies.get(2).number("settings", "agents")).isEqualTo(2);
  }

  @Test
  void otherFilesAreDealtAsTheOptionsSayAndTablesTakeOtherFormulas() {
    String tables = "['../samples/sites/north.csv', '../samples/sites/south.csv']";
    List<Run> replies =
        session(
            SOLVE,
            "{'open': '../samples/workshop.mps', 'options': {'agents': 2, 'network': 'ring'}}",
            SOLVE,
            "{'leave': 'agent-1'}",
            "{'open': " + tables + ", 'options': {'formula': 'relapse ~ 1'}}",
            "{'solve': {'formula': 'relapse ~ age'}}");
    assertThat((String) replies.get(0).at("error")).contains("No problem is open");
    assertThat(replies.get(2).numbers("x"))
        .isEqualTo(
            Run.of("solve", "../samples/workshop.mps", "--agents", 2, "--network", "ring", "--json")
                .numbers("x"));
    assertThat((String) replies.get(3).at("error")).contains("Only a problem file");
    assertThat(replies.get(5).at("estimates"))
        .isEqualTo(
            Run.of(
                    "solve",
                    "../samples/sites/north.csv",
                    "../samples/sites/south.csv",
                    "--formula",
                    "relapse ~ age",
                    "--json")
                .at("estimates"));
  }

  @Test
  void aRequestToStopEndsTheSolveBeforeIt() {
    List<Run> replies =
        session(OPEN, "{'solve': {'tol': 0, 'max-iterations': 2000000000}}", "{'stop': {}}", SOLVE);
    assertThat(replies.get(1).at("status")).isEqualTo("interrupted");
    assertThat(replies.get(3).at("status")).isEqualTo("solved");
  }

  /** The sample is what a host left when it was killed after setting t to 5 and solving once. */
  @Test
  void aHostGoesOnWithAStoredSession(@TempDir Path folder) throws IOException {
    Path sample = Path.of("src/test/resources/session-version-1");
    Files.createDirectory(folder.resolve("saved"));
    for (String file :
        List.of("host.yaml", "problem.yaml", "saved/session.json", "saved/session-delivered.bin")) {
      Files.copy(sample.resolve(file), folder.resolve(file));
    }
    Run reply = answers(List.of("node", folder, "--session"), SOLVE).get(0);
    assertThat(reply.number("solve")).isEqualTo(2);
    assertThat(reply.number("x", 0)).isCloseTo(5, within(1e-6));
  }

  private static List<Run> session(String... requests) {
    return answers(List.of("session"), requests);
  }

  private static List<Run> answers(List<Object> command, String... requests) {
    InputStream before = System.in;
    System.setIn(
        new ByteArrayInputStream(
            String.join("\n", requests).replace('\'', '"').getBytes(StandardCharsets.UTF_8)));
    try {
      List<Run> replies =
          Run.of(command.toArray())
              .exits(0)
              .out()
              .lines()
              .map(line -> new Run(0, line, ""))
              .toList();
      assertThat(replies).hasSameSizeAs(requests);
      return replies;
    } finally {
      System.setIn(before);
    }
  }
}
