package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.baselines.compare.MethodResult.Choice;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.baselines.compare.MethodResult.Termination;
import org.dcadmm.io.internal.output.Text;

/** The runs of one method, one for each seed. They differ in their settings only if tuned. */
record Series(List<MethodResult> runs) {
  /** Gathers the runs of some trials, in the order asked for. */
  static List<Series> of(List<Comparison.Result> trials) {
    Map<List<Object>, List<MethodResult>> byMethod = new LinkedHashMap<>();
    for (Comparison.Result trial : trials) {
      Map<List<Object>, Integer> namesakes = new HashMap<>();
      for (MethodResult run : trial.runs()) {
        List<Object> name =
            List.of(run.method(), run.choice(), run.choice() == Choice.TUNED ? "" : run.setting());
        byMethod
            .computeIfAbsent(
                List.of(name, namesakes.merge(name, 1, Integer::sum)), key -> new ArrayList<>())
            .add(run);
      }
    }
    return byMethod.values().stream().map(Series::new).toList();
  }

  String method() {
    return runs.get(0).method();
  }

  Choice choice() {
    return runs.get(0).choice();
  }

  /** Returns the method, with its parameters if all seeds have the same. */
  String setting() {
    return runs.stream().map(MethodResult::setting).distinct().count() == 1
        ? runs.get(0).setting()
        : method();
  }

  double median(ToDoubleFunction<MethodResult> figure) {
    return Median.of(runs.stream().mapToDouble(figure));
  }

  /** Returns the median cost to reach a level; infinite unless most seeds reach it. */
  double cost(double level, ToDoubleFunction<Iteration> cost) {
    return median(
        run -> run.reaching(level).map(cost::applyAsDouble).orElse(Double.POSITIVE_INFINITY));
  }

  /** Returns how the runs ended, with counts if they differ. */
  String endings() {
    Map<Termination, Long> counts =
        runs.stream()
            .collect(
                Collectors.groupingBy(
                    MethodResult::termination, TreeMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .map(one -> (counts.size() == 1 ? "" : one.getValue() + " ") + Text.word(one.getKey()))
        .collect(Collectors.joining(", "));
  }
}
