package org.dcadmm.core.internal.kkt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.dcadmm.core.internal.RandomProgram;
import org.dcadmm.core.internal.Team;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Scales;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KktSystemTest {
  /** With no inequality, the step from zero is the answer. It is mapped back through the units. */
  @ParameterizedTest
  @CsvSource({"1, false", "2, false", "5, false", "1, true", "2, true", "5, true"})
  void aStepIsThatOfADenseSolveForEveryPartitionAndBothSolvers(int agents, boolean pivoting) {
    for (int seed = 0; seed < 10; seed++) {
      RandomProgram program = new RandomProgram(seed, agents);
      try (Team team = new Team(program.problem)) {
        assertThat(errorAfterStep(program, team, pivoting, new TypicalSizes()))
            .as("seed %d", seed)
            .isLessThan(1e-4);
      }
    }
  }

  @Test
  void refinementTakesOutTheBiasOfRegularisationAtOneExchangeAStep() {
    RandomProgram program = new RandomProgram(1, 3);
    long[] rounds = new long[2];
    for (int k = 0; k < 2; k++) {
      TypicalSizes typical = new TypicalSizes();
      typical.regularisation = k == 0 ? 1e-9 : 0.1;
      try (Team team = new Team(program.problem)) {
        KktSystem kkt = system(team, false);
        long before = team.rounds();
        kkt.assemble(typical, 0);
        KktSystem.Step step = kkt.corrector(kkt.predictor(typical, 0, 1, false), 0, typical);
        assertThat(step.error()).isLessThan(1);
        rounds[k] = (team.rounds() - before) / team.problems.lastRounds();
      }
    }
    assertThat(rounds[0]).isEqualTo(3);
    assertThat(rounds[1]).isBetween(4L, 12L);
  }

  @Test
  void aProgramHasTheUsersCostInItsOwnUnits() {
    try (Team team = new Team(new RandomProgram(2, 3).problem)) {
      for (KktAgent agent : system(team, false).agents.list()) {
        ConicProgram program = agent.program;
        double[] x = new SplittableRandom(1).doubles(program.size).toArray();
        assertThat(program.fromUser(x)).isNotEqualTo(x);
        assertThat(program.evaluate(program.fromUser(x), new double[x.length]))
            .isCloseTo(program.problem.cost(x), withinPercentage(1e-10));
      }
    }
  }

  private static KktSystem system(Team team, boolean pivoting) {
    Agents<ConicProgram> programs = team.problems.map(ConicProgram::new);
    Scales.equilibrating(programs);
    return new KktSystem(programs, pivoting);
  }

  private static double errorAfterStep(
      RandomProgram program, Team team, boolean pivoting, TypicalSizes typical) {
    KktSystem kkt = system(team, pivoting);
    kkt.assemble(typical, 0);
    kkt.corrector(kkt.predictor(typical, 0, 1, false), 0, typical);
    return program.error(
        team.problems.list(), kkt.agents.map(agent -> agent.form.toUser(agent.step)).list());
  }
}
