package org.dcadmm.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.cli.report.Subject;
import org.dcadmm.core.Plugins;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which methods {@code study} and {@code compare} run, and what the profiles among them share. */
final class MethodOptions {
  @Option(
      names = "--methods",
      paramLabel = "LIST",
      order = 30,
      description =
          "Names from 'dcadmm plugins', auto, newton, admm, paper or all, with commas between. One with parameters, such as fdgd:step=0.002 or paper:gamma=3,consensus=quantised, is run as given and not tuned. Default: all for compare; a study has its own list.")
  private @Nullable String methods;

  @Option(
      names = "--consensus",
      paramLabel = "NAME",
      order = 31,
      description = "As for solve, in each profile that names no strategy of its own.")
  private @Nullable String consensus;

  @Option(names = "--schedule", paramLabel = "S", order = 32, description = "Likewise.")
  private @Nullable String schedule;

  @Option(names = "--gamma", paramLabel = "G", order = 33, description = "Likewise.")
  private @Nullable String gamma;

  @Option(names = "--metric", paramLabel = "NAME", order = 34, description = "Likewise.")
  private @Nullable String metric;

  @Option(names = "--diameter", paramLabel = "D", order = 35, description = "Likewise.")
  private @Nullable String diameter;

  /** Checks the options, and runs the comparison; returns the exit code. */
  int run(
      ComparisonOptions options,
      Plugins plugins,
      ClaimedFiles inputs,
      String usualMethods,
      Supplier<Subject> source) {
    String list = methods != null ? methods : usualMethods;
    check("methods", list, plugins);
    Map<String, @Nullable String> given = new LinkedHashMap<>();
    given.put("consensus", consensus);
    given.put("schedule", schedule);
    given.put("gamma", gamma);
    given.put("metric", metric);
    given.put("diameter", diameter);
    StringJoiner shared = new StringJoiner(",");
    given.forEach(
        (key, value) -> {
          if (value != null) {
            if (value.matches("[^:]*,.*")) {
              throw new InvalidInputException(
                  "--"
                      + key
                      + " takes one value. To compare several, list them as in --methods admm:"
                      + key
                      + "=A,admm:"
                      + key
                      + "=B.");
            }
            check(key, "admm:" + key + "=" + value, plugins);
            shared.add(key + "=" + value);
          }
        });
    return options.run(
        plugins,
        inputs,
        list,
        source,
        subject ->
            Comparison.on(subject.problem(), subject.topology().network())
                .withProfileParameters(shared.toString()));
  }

  private static void check(String option, String list, Plugins plugins) {
    try {
      Comparison.methods(list, plugins);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("--" + option + ": " + e.getMessage(), e);
    }
  }
}
