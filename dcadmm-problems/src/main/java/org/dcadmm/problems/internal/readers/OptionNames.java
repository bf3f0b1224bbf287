package org.dcadmm.problems.internal.readers;

import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Messages name the command's options. For a Java caller, this adds what they are in Java. */
public final class OptionNames {
  private static final String OPENING = " In Java, ";

  private static volatile boolean inCommand;

  private OptionNames() {}

  /** Leaves messages as they are from now on, since the command's user reads them. */
  public static void useTheCommands() {
    inCommand = true;
  }

  /** Returns a message, with a sentence on the options that it names, if any. */
  public static String explained(String message) {
    if (inCommand || message.contains(OPENING)) {
      return message;
    }
    String names =
        Java.OPTION
            .matcher(message)
            .results()
            .map(MatchResult::group)
            .filter(Java.NAMES::containsKey)
            .distinct()
            .map(option -> option + " is " + Java.NAMES.get(option))
            .collect(Collectors.joining("; "));
    return names.isEmpty() ? message : message + OPENING + names + ".";
  }

  /** Apart, so that the command never loads it. */
  private static final class Java {
    static final Pattern OPTION = Pattern.compile("--[a-z][a-z0-9-]*");
    static final Map<String, String> NAMES =
        Map.ofEntries(
            Map.entry("--label", "DataSet.Options.withLabel"),
            Map.entry("--formula", "DataSet.Options.withFormula"),
            Map.entry("--robust", "DataSet.Fit.withRobust"),
            Map.entry("--drop", "DataSet.Options.withDrop"),
            Map.entry("--categorical", "DataSet.Options.withCategorical"),
            Map.entry("--weights", "DataSet.Options.withWeights"),
            Map.entry("--offset", "DataSet.Options.withOffset"),
            Map.entry("--skip-incomplete", "DataSet.Options.withSkipIncomplete"),
            Map.entry("--header", "DataSet.Options.withHeader"),
            Map.entry("--decimal", "DataSet.Options.withDecimalComma"),
            Map.entry("--dates", "DataSet.Options.withDayFirst"),
            Map.entry("--totals", "DataSet.Options.withSkipTotals"),
            Map.entry("--sheet", "DataSet.Options.withSheet"),
            Map.entry("--loss", "DataSet.Fit.of"),
            Map.entry("--l2", "DataSet.Fit.withL2"),
            Map.entry("--intercept", "DataSet.Fit.withIntercept"),
            Map.entry("--keep", "the last argument of predict"),
            Map.entry("--format", "the Format given to DataSet.read"),
            Map.entry("--network", "ProblemInstance.withNetwork"),
            Map.entry("--out", "ProblemInstance.writeResult"),
            Map.entry("--plugins", "the class path or the module path"));
  }
}
