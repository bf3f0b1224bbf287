package org.dcadmm.problems.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.WithFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a MATPOWER case may hold beyond plain tables. */
class CaseStatementsTest extends WithFiles {
  private static final String CASE =
      """
      function mpc = pair
      mpc.baseMVA = 50 / 5;
      mpc.bus = [1 3 0 0 0 0 1 1 0 20; 2 1 LOAD 0 0 0 1 1 0 20];
      mpc.gen = [1 0 0 0 0 1 100 1 200 0];
      mpc.branch = [1 2 0 8 0 0 0 0 0 0 1];
      mpc.gencost = [2 0 0 2 5 0];
      """;
  private static final String PLAIN = CASE.replace("LOAD", "6");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          18/3             | 6
          18 / 3           | 6
          8 - 2            | 6
          -2^2+10          | 6
          2^3^2            | 64
          2^-1             | 0.5
          12/2/3*3         | 6
          (1 + 2)*sqrt(4)  | 6
          3.*2             | 6
          1e1-.4e1         | 6
          """)
  void cellsFollowMatlabsPrecedence(String cell, double value) {
    assertThat(data(CASE.replace("LOAD", cell)).buses.get(1).demand()).isEqualTo(value);
  }

  @Test
  void statementsRescaleTheTables() {
    GridData grid =
        data(
            CASE.replace("LOAD", "5000")
                + """
                [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
                    VA, BASE_KV] = idx_bus;
                [~, ~, R, X] = idx_brch;
                volts = mpc.bus(1, BASE_KV) * 1e3;  % kV
                mpc.branch(:, [R X]) = mpc.branch(:, R:X) / (volts^2 / (mpc.baseMVA * 1e6));
                mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
                pf = 0.8; fixed = 0;
                mpc.bus(:, PD) = mpc.bus(:, PD) * sin(acos(pf));
                if fixed
                  for k = find(anything(:, end)), mpc.bus(k, PD) = 0; end
                  mpc.bus(:, PD) = 0;
                end
                define_constants;
                mpc.gen(1, PMAX) = 7;
                return;
                mpc.gen(1, PMAX) = 8;
                """);
    assertThat(grid.buses.get(1).demand()).isCloseTo(3, within(1e-12));
    assertThat(grid.branches.get(0).susceptance()).isCloseTo(Math.toRadians(50), within(1e-12));
    assertThat(grid.generators.get(0).most()).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mpc = scale_load(2, mpc);                        | savecase
          for k = 1:2                                      | savecase
          mpc.bus(:, 3) = mpc.bus(:, 3) * mpc.bus(:, 3);   | savecase
          mpc.bus(:, PD) = 1;                              | PD
          mpc.bus(3, 1) = 1;                               | from 1 to 2
          mpc.bus(:, 3) = [1 2 3];                         | sizes
          mpc.bus(2, :) = [];                              | savecase
          if 0, x = 1; else, x = 2; end                    | else
          x = 1:1e12;                                      | limit
          """)
  void otherCodeIsRefusedByItsLine(String statement, String word) {
    assertRefused(() -> data(PLAIN + statement), "line 7", word);
  }

  @Test
  void deepNestingIsRefused() {
    assertRefused(() -> data(PLAIN + "x = " + "(".repeat(100_000) + "1;"), "limit of 50");
  }

  @Test
  void aDcLineLosesPowerAndIsLimitedWhereItEnters() {
    String text =
        PLAIN
            + "mpc.dcline = [1 2 1 0 0 0 0 1 1 -10 30 0 0 0 0 1 0.25];\nmpc.dclinecost = [2 0 0 2 3 0];\n";
    Problem problem = PowerGrid.read(file("case.m", text)).deal(1);
    double[] x = {0, 0, 28.0 / 3, 28.0 / 3};
    Rows rows = problem.agents().get(0).rows().get(0);
    assertThat(problem.names()).endsWith("flow on DC line 1");
    assertThat(rows.matrix().rowTimes(0, x)).isCloseTo(rows.lower(0), within(1e-12));
    assertThat(rows.matrix().rowTimes(1, x)).isCloseTo(rows.lower(1), within(1e-12));
    assertThat(problem.objective(x)).isCloseTo(8 * 28.0 / 3, within(1e-12));
    assertThat(data(text).dcLines.get(0).least()).isEqualTo(-12);
    assertThat(data(text + "mpc = toggle_dcline(mpc, 'off');").dcLines).isEmpty();
  }

  @Test
  void aCostMayMissConvexityByRoundingAlone() {
    String rounded = PLAIN.replace("2 0 0 2 5 0", "1 0 0 4 0 0 3.333 25.7 6.667 51.4 10 77.1");
    assertThat(data(rounded).generators.get(0).cost().segments()).hasSize(3);
    assertRefused(() -> data(rounded.replace("25.7", "25.751")), "not convex");
  }

  private GridData data(String text) {
    try (var lines = new Lines(file("case.m", text))) {
      return new GridData(new CaseFile(lines));
    }
  }
}
