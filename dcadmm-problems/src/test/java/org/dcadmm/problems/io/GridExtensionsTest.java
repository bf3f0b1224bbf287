package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Bus 2 needs 100 MW, at 10 from bus 1 or at 30 from its own generator. Two like branches, laid in
 * opposite directions, carry 30 MW each, so with t MW sent the cost is 3000 − 20t.
 */
class GridExtensionsTest extends WithFiles {
  private static final String CASE =
      """
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0; 2 1 100 0 0 0 1 1 0];
      mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
      mpc.branch = [1 2 0 0.1 0 30 0 0 0 0 1 0 0; 2 1 0 0.1 0 30 0 0 0 0 1 0 0; 1 2 0 0.1 0 30 0 0 0 0 0 0 0];
      mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 0];
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          mpc.if.map = [7 1; 7 -2; 7 3]; mpc.if.lims = [7 -5 40]; IF                           | 2200
          mpc.if.map = [7 -1]; mpc.if.lims = [7 -10 Inf]; IF                                   | 2600
          mpc.branch(1, 10) = 0.5; mpc.if.map = [7 1; 7 -2]; mpc.if.lims = [7 -5 40]; IF       | 2200
          mpc.if.map = [7 1]; mpc.if.lims = [7 -5 5];                                          | 1800
          @RATE_A.cost = 5; SOFT                                                               | 1200
          @RATE_A.cost = 5; SOFT mpc = toggle_softlims(mpc, 'OFF');                            | 1800
          @RATE_A.cost = 5; @RATE_A.idx = 1; SOFT                                              | 1800
          @RATE_A.cost = [4; 8; 1]; @RATE_A.idx = (1:3)'; SOFT                                 | 1240
          @RATE_A.cost = 5; @RATE_A.hl_mod = 'shift'; SOFT                                     | 1500
          @RATE_A.cost = 5; @RATE_A.hl_mod = 'scale'; @RATE_A.hl_val = 1.5; SOFT               | 1350
          @RATE_A.cost = 5; @RATE_A.hl_mod = 'replace'; @RATE_A.hl_val = [35 50]; SOFT         | 1650
          mpc.gen(2, 9) = 30; @RATE_A.hl_mod = 'none'; SOFT                                    | 11800
          mpc.gen(2, 10) = 50; @PMIN.cost = 2; SOFT                                            | 1820
          mpc.branch(1, 13) = 0.02 * 180 / pi; @ANGMAX.cost = pi / 180 * 1e4; SOFT             | 1900
          mpc.branch(2, 12) = -0.02 * 180 / pi; mpc.branch(2, 13) = 9; @ANGMIN.cost = 1e4; SOFT | 2200
          """)
  void anExtensionChangesTheCost(String statements, double cost) {
    Result result = Solver.create().solve(read(statements).partition(2), Network.complete(2));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.objective()).isCloseTo(cost, within(0.05));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          IF                                                       | mpc.if.map
          mpc.if.map = [1 4]; mpc.if.lims = [1 0 1]; IF            | no such row
          mpc.if.map = [1 3]; mpc.if.lims = [1 0 1]; IF            | no branch in service
          @RATE_A = struct('cost', 5); SOFT                        | one by one
          @RATE_A.cost = [1 2 3]; SOFT                             | 3 entries for 2
          @RATE_A.cost = -1; SOFT                                  | 0 or more
          @RATE_A.hl_mod = 'replace'; SOFT                         | hl_val
          @RATE_A.hl_mod = 'relax'; SOFT                           | 'remove'
          mpc = toggle_reserves(mpc, 'on');                        | reserve requirements
          """)
  void anExtensionThatCannotBeAppliedIsRefused(String statements, String word) {
    assertRefused(() -> read(statements), word);
  }

  private PowerGrid read(String statements) {
    return PowerGrid.read(
        file(
            "case.m",
            CASE
                + statements
                    .replace("@", "mpc.softlims.")
                    .replace("IF", "mpc = toggle_iflims(mpc, 'on');")
                    .replace("SOFT", "mpc = toggle_softlims(mpc, 'on');")));
  }
}
