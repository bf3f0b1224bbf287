package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuadraticProgramTest extends WithFiles {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final String START =
      "NAME\nROWS\n N cost\n L r\nCOLUMNS\n x cost 1 r 1\n y cost 2 r 1\n";

  @Test
  void rangesAndBoundsFollowTheConventions() {
    QuadraticProgram program =
        read(
            """
        name t
        rows
         L less
         N cost
         N spare
         g more
         E up
         E down
         E exact
         L open
        columns
         a cost 1 spare 9 $ a comment
         b less 1
        c more 1
         d up 1
         e down 1
         f exact 1
         g open 1
        rhs
         first less 4 more 4
         first up 4 down 4
         first cost 7 open 1e30
         second exact 9
        ranges
         less -1 more -1
         up 2 down -2
        bounds
         UP a -1
         fr b
         MI c
         FX d 1D1
         LO e -3
         UP e -1
         LO f -1e30
         PL g
        endata
        """);
    Rows rows = program.rows();
    assertThat(IntStream.range(0, rows.size()).mapToDouble(rows::lower).toArray())
        .containsExactly(3, 4, 4, 2, 0, -INF);
    assertThat(IntStream.range(0, rows.size()).mapToDouble(rows::upper).toArray())
        .containsExactly(4, 5, 6, 4, 0, INF);
    Problem problem = program.deal(4);
    ConstraintSet.Bounds bounds = problem.sharedSets().get(0).bounds().orElseThrow();
    assertThat(IntStream.range(0, 7).mapToDouble(bounds::lower).toArray())
        .containsExactly(-INF, -INF, -INF, 10, -3, -INF, 0);
    assertThat(IntStream.range(0, 7).mapToDouble(bounds::upper).toArray())
        .containsExactly(-1, INF, INF, 10, -1, INF, INF);
    assertThat(problem.objective(new double[] {2, 1, 1, 1, 1, 1, 1})).isEqualTo(2 - 7);
    assertThat(problem.agents().stream().map(agent -> agent.rows().get(0).name(0)))
        .containsExactly("less", "up", "exact", "open");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "QUADOBJ\n x x 2\n x y 1\n",
        "QUADOBJ\n x x 2\n y x 1\n",
        "QSECTION cost\n x x 2 y 1\n",
        "QMATRIX\n x x 2\n x y 1\n y x 1\n",
        "ENDATA\nNAME again\nQMATRIX\n x x 2\n x y 1\n y x 1\n"
      })
  void everyWayToGivePMeansTheSame(String quadratic) {
    assertThat(read(START + quadratic + "ENDATA\n").deal(3).objective(new double[] {3, 5}))
        .isEqualTo(9 + 15 + 13);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "OBJSENSE MAX\n",
        "OBJSENSE\n    MAXIMIZE\n",
        "objsense\nmax\n",
        "*SENSE:Maximize\n"
      })
  void aMaximisationIsNegatedAndMappedBack(String sense) {
    QuadraticProgram program = read(sense + START + "RHS\n cost -4\nQUADOBJ\n x x -2\nENDATA\n");
    double cost = program.deal(1).objective(new double[] {3, 5});
    assertThat(cost).isEqualTo(-8);
    assertThat(program.objectiveInOwnSense(cost)).isEqualTo(8);
  }

  @RepeatedTest(30)
  void writtenProgramsAreReadBack(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    boolean fixed = random.nextBoolean();
    String gap = fixed ? " " : "_with_a_long_name_";
    String layout = fixed ? "    %-8s  %-8s  %12s\n" : "\t%s %s %s\n";
    int m = random.nextInt(1, 8);
    int n = random.nextInt(1, 8);
    double[] a = random.ints((long) m * n, -999, 999).mapToDouble(k -> k / 8.0).toArray();
    var text = new StringBuilder("NAME\nROWS\n");
    IntStream.range(0, m).forEach(i -> text.append(" G  r" + gap + i + "\n"));
    text.append("COLUMNS\n");
    IntStream.range(0, m * n)
        .forEach(
            k ->
                text.append(
                    String.format(
                        Locale.ROOT,
                        layout,
                        "c" + gap + k / m,
                        "r" + gap + k % m,
                        a[k % m * n + k / m])));
    text.append("RHS\n");
    IntStream.range(0, m)
        .forEach(i -> text.append(String.format(Locale.ROOT, layout, "", "r" + gap + i, a[i])));
    QuadraticProgram program = read(text + "ENDATA");
    assertThat(cells(program.rows().matrix())).isEqualTo(a);
    assertThat(IntStream.range(0, m).mapToDouble(program.rows()::lower).toArray())
        .isEqualTo(Arrays.copyOf(a, m));
    assertThat(program.names()).hasSize(n).startsWith("c" + gap + 0);
  }

  @Test
  void theFormsThatHighsTakesAreRead() {
    Problem problem =
        read(START
                + " A 'MARKER' 'INTORG'\n B 'MARKER' 'INTEND'\n x cost 4\nBOUNDS\n MI x 0\n UP y 1e20\n LO z 3\nQUADOBJ\n w w 2\nENDATA")
            .deal(1);
    ConstraintSet.Bounds bounds = problem.sharedSets().get(0).bounds().orElseThrow();
    assertThat(problem.names()).containsExactly("x", "y", "z", "w");
    assertThat(IntStream.range(0, 4).mapToDouble(bounds::lower).toArray())
        .containsExactly(-INF, 0, 3, 0);
    assertThat(bounds.upper(1)).isEqualTo(INF);
    assertThat(problem.objective(new double[] {1, 0, 3, 2})).isEqualTo(5 + 4);
  }

  @Test
  void crossedBoundsBecomeARowThatTheBoxContradicts() {
    QuadraticProgram program = read(START + "BOUNDS\n LO B x 2\n UP B x 1\nENDATA");
    assertThat(program.rows().name(1)).isEqualTo("upper bound of x");
    assertThat(program.rows().upper(1)).isEqualTo(1);
    assertThat(program.deal(1).sharedSets().get(0).bounds().orElseThrow().lower(0)).isEqualTo(2);
  }

  @Test
  void whatCannotBeSolvedOrIsDoubtfulIsRefused() {
    assertRefused(() -> read(START + " M 'MARKER' 'INTORG'\n z r 1\nENDATA"), "line 9", "integer");
    assertRefused(() -> read(START + "BOUNDS\n BV B x\nENDATA"), "line 9", "integer");
    assertRefused(() -> read(START + "QCMATRIX r\n x x 1\nENDATA"), "QCMATRIX");
    assertRefused(() -> read(START + "QSECTION r\n x x 1\nENDATA"), "only the cost");
    assertRefused(() -> read(START + "QUADOBJ\n x y 1\n y x 1\nENDATA"), "line 10", "one triangle");
    assertRefused(() -> read(START + "QMATRIX\n x y 1\nENDATA"), "both triangles");
    assertRefused(() -> read(START + "RHS\n B s 1\nENDATA"), "line 9", "no row 's'");
    assertRefused(() -> read(START + "BOUNS\n UP B x 1\nENDATA"), "line 8", "BOUNS");
    assertRefused(() -> read(START + "BOUNDS\n LO B x 1e20\nENDATA"), "column 'x'");
    assertRefused(() -> read(START), "ENDATA");
  }

  private QuadraticProgram read(String text) {
    return QuadraticProgram.read(file("a.mps", text));
  }
}
