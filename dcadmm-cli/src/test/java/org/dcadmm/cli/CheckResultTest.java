package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code check --result}. */
class CheckResultTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "blend.yaml, auto",
    "blend.yaml, paper",
    "beacon.json, auto",
    "beacon.json, admm --metric diagonal",
    "fleet.yaml, auto",
    "dispatch.yaml, admm",
    "workshop.mps, auto",
    "portfolio.qps, admm --metric diagonal",
    "valley.m, auto",
    "rents.csv --intercept, auto",
    "faults.libsvm --l1 0.5, admm",
    "faults.libsvm --l1 0.5 --loss hinge, auto"
  })
  void aSolvedResultHoldsUntilItsPointIsMoved(String problem, String profile) throws IOException {
    Path result = folder.resolve("result.json");
    run("solve", problem + " --profile " + profile + " --out", result).exits(0);
    assertThat(run("check", problem + " --json --result", result).exits(0).at("holds"))
        .isEqualTo(true);
    Matcher first =
        Pattern.compile("(\"x\": *\\[\\s*)([^,\\]]+)").matcher(Files.readString(result));
    Files.writeString(
        result,
        first.replaceFirst(x -> x.group(1) + (1.01 * Double.parseDouble(x.group(2)) + 0.01)));
    assertThat(run("check", problem + " --result", result).exits(4).out())
        .contains("FAILS", "primal", "dual", "gap");
  }

  @Test
  void aResultOfAnUnfinishedRunFailsAndOneOfAnotherProblemIsRefused() {
    Path result = folder.resolve("result.json");
    run("solve", "blend.yaml --max-iterations 1 --out", result).exits(4);
    run("check", "blend.yaml --result", result).exits(4);
    run("check", "fleet.yaml --result", result).isRefused("result.json");
  }

  private static Run run(String command, String words, Path last) {
    List<Object> arguments = new ArrayList<>(List.of(words.split(" ", -1)));
    arguments.set(0, Run.SAMPLES.resolve(arguments.get(0).toString()));
    arguments.add(0, command);
    arguments.add(last);
    return Run.of(arguments.toArray());
  }
}
