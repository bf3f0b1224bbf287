package org.dcadmm.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs one part of the benchmarks. */
public final class Main {
  private static final String USAGE =
      """
      Usage: dcadmm-benchmarks/run PART
        kernels                    a loss pass and a round of consensus, beside bare loops (JMH)
        logistic [DATA [SOLVER]]   plain, correlated or sparse; dcadmm, spark, liblinear or glmnet
        threads                    the plain fit on one thread and on two
        study                      the third study, beside every baseline at its best step
        qp CORPUS                  the QPs that CORPUS/reference.json lists, beside ojAlgo
        barrier CORPUS             its LPs and grids, beside Clp's barrier method
        startup                    ./dcadmm solve beside java -version; run it in the project's root
        scale [KIND [SIZE]]        agents, features, variables or samples
        models [AGENTS]            building a model by name, beside solving it
        reading                    CSV and LIBSVM files
      """;

  private Main() {}

  /** Takes the part's name and its arguments. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    List<String> rest = Stream.of(arguments).skip(1).toList();
    String part = arguments.length == 0 ? "" : arguments[0];
    switch (List.of("qp", "barrier").contains(part) && rest.isEmpty() ? "" : part) {
      case "kernels" ->
          new Runner(new OptionsBuilder().include("Benchmark").addProfiler("gc").build()).run();
      case "logistic" -> LogisticComparison.runAll(rest);
      case "threads" -> ThreadScaling.run();
      case "study" -> StudyComparison.run();
      case "qp" -> QpComparison.runAll(Path.of(rest.get(0)));
      case "barrier" -> BarrierComparison.run(Path.of(rest.get(0)));
      case "startup" -> Startup.run();
      case "scale" -> Scale.runAll(rest);
      case "models" -> ModelBuilding.runAll(rest);
      case "reading" -> ReadingSpeed.run();
      default -> {
        System.err.print(USAGE);
        System.exit(2);
      }
    }
  }
}
