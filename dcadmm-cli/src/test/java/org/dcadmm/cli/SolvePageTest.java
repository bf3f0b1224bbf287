package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solve --report}. */
class SolvePageTest {
  @TempDir Path folder;

  private Run solve(Object... arguments) {
    return Run.of(
        Stream.concat(
                Stream.of("solve", "--report", folder.resolve("page.html")), Stream.of(arguments))
            .toArray());
  }

  private String page() throws IOException {
    return Files.readString(folder.resolve("page.html"));
  }

  /** Returns the rows of the tables between two headings, with a bar between cells. */
  private List<String> rows(String heading) throws IOException {
    String part = page().split("<h2>" + heading + "</h2>", -1)[1].split("<h2>", -1)[0];
    return part.lines()
        .filter(line -> line.startsWith("<tr><td"))
        .map(line -> line.replace("</td><td", "|<td").replaceAll("<[^>]*>", ""))
        .toList();
  }

  @Test
  void theVerdictAndTheAnswerLeadAndNamesStayText() throws IOException {
    Run run =
        solve(Run.write(folder, "p.yaml", CompareCommandTest.AWKWARD_NAMES), "--tol", 1e-9)
            .exits(0);
    assertThat(page())
        .containsSubsequence(
            "p.yaml: solved",
            "Method: newton. An interior-point",
            "<h2>Answer",
            "<h2>Network",
            "<h2>Convergence")
        .doesNotContain("<b>", "<i>", "violated", "assumption-");
    assertThat(rows("Answer")).containsExactly("&lt;b&gt;a&lt;/b&gt;|1.5", "=1+1|-0.5");
    assertThat(run.out()).doesNotContain("violated", "assumption-");
  }

  @Test
  void aRunThatStoppedEarlySaysSoAndWhatItsTheoryLacks() throws IOException {
    Run run =
        solve(
                Run.write(folder, "p.yaml", CompareCommandTest.AWKWARD_NAMES),
                "--profile",
                "paper",
                "--max-iterations",
                3)
            .exits(4);
    assertThat(page())
        .contains("which is not a solution", "has no bounded set")
        .doesNotContain("verdict solved", "<h2>Answer");
    assertThat(run.out()).contains("bounded sets");
  }

  @Test
  void aGridShowsItsDispatchPricesCongestionAndTraffic() throws IOException {
    Run run = solve(Run.SAMPLES.resolve("valley.m"), "--json").exits(0);
    assertThat(rows("Dispatch"))
        .containsExactlyInAnyOrderElementsOf(
            items(run, "dispatch")
                .map(
                    one ->
                        String.format(
                            Locale.ROOT,
                            "%.0f|%.0f|%.2f",
                            (Double) one.get("generator"),
                            (Double) one.get("bus"),
                            Math.abs((Double) one.get("output"))))
                .toList());
    assertThat(rows("Prices")).hasSameSizeAs(items(run, "prices").toList());
    assertThat(rows("Congested lines").stream().map(row -> Double.valueOf(row.split("\\|", -1)[0])))
        .isNotEmpty()
        .containsExactlyElementsOf(
            items(run, "flows")
                .filter(
                    one ->
                        one.get("rating") instanceof Double rating
                            && rating - Math.abs((Double) one.get("flow")) < 1e-3)
                .map(one -> (Double) one.get("branch"))
                .toList());
    assertThat(
            rows("Network").stream()
                .mapToDouble(row -> Double.parseDouble(row.split("\\|", -1)[2]))
                .sum())
        .isEqualTo(run.number("numbersSent"));
    assertThat(page()).containsOnlyOnce("class=\"plot\"");
  }

  /** By hand: the line is 0.9 + 0.9x, and its residuals' squares sum to 0.7, on 2 degrees. */
  @Test
  void aFitShowsItsTableOfEstimates() throws IOException {
    solve(Run.write(folder, "d.csv", "dose,y\n0,1\n1,2\n2,2\n3,4\n"), "--agents", 2, "--intercept")
        .exits(0);
    assertThat(rows("Estimates"))
        .hasSize(2)
        .anyMatch(row -> row.startsWith("dose|0.9|0.2646|3.4|"));
    assertThat(page()).contains("Deviance: 0.7 on 2 degrees");
  }

  @Test
  void aCouplingShowsItsPricesWithoutRoundingError() throws IOException {
    solve(Run.SAMPLES.resolve("fleet.yaml")).exits(0);
    assertThat(rows("Prices of the couplings"))
        .containsExactly(
            "feeder|22:00|0", "feeder|23:00|0", "feeder|00:00|-0.1", "feeder|01:00|-0.05");
  }

  private static Stream<Map<?, ?>> items(Run run, String key) {
    return ((List<?>) run.at("grid", key)).stream().map(one -> (Map<?, ?>) one);
  }

  /** The page forbids scripts, so a script beside it lays out a copy without that rule. */
  @Test
  void thePageFitsAWideAndANarrowWindow() throws IOException, InterruptedException {
    solve(Run.SAMPLES.resolve("valley.m")).exits(0);
    String copy =
        page()
            .replaceFirst("<meta http-equiv[^>]*>", "")
            .replace("&", "&amp;")
            .replace("\"", "&quot;");
    String frames =
        "<iframe width=1280 srcdoc=\"%1$s\"></iframe><iframe width=360 srcdoc=\"%1$s\"></iframe>"
            .formatted(copy);
    String script =
        """
        <script>onload = () => document.body.textContent = [...document.querySelectorAll('iframe')].map(frame => {
          const root = frame.contentDocument.documentElement;
          const tops = [...root.querySelectorAll('section')].map(part => part.offsetTop);
          return `${frame.width}: overflow ${root.scrollWidth - root.clientWidth}, rows ${new Set(tops).size}.`;
        }).join(' ')</script>
        """;
    assertThat(
            Browser.document(
                Run.write(folder, "frames.html", "<meta charset=utf-8>" + frames + script), folder))
        .contains("1280: overflow 0, rows 1.", "360: overflow 0, rows 3.");
  }
}
