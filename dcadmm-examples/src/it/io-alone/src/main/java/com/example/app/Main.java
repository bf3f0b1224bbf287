package com.example.app;

import java.nio.file.Path;
import java.util.Locale;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.io.ProblemInstance;

/** Reads and solves each file that it is given. */
public final class Main {
  public static void main(String[] files) {
    for (String file : files) {
      ProblemInstance instance = ProblemInstance.read(Path.of(file));
      Result result = Solver.create().solve(instance.problem(), instance.network());
      System.out.printf(Locale.ROOT, "%s %.0f%n", result.status(), instance.objective(result));
    }
  }
}
