package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the samples a tilde ends a line. */
class LpReaderTest extends WithFiles {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** All minimise 2x − y + 5 + x² + xy + 2y² with x + 2y ≤ 4, x − y ≥ −1, x ≤ 3 and y free. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\Problem name: a~Minimize~ obj: 2 x - y + [ 2 x ^2 + 2 x * y + 4 y ^2 ] / 2 + 5~Subject To~ c1: x + 2 y <= 4~ c2: x - y >= -1~Bounds~ 0 <= x <= 3~ y Free~End",
        "min 2x-y+5+[2x^2+x*y+y*x+4y^2]/2~st~x+2y<4~x-y=>-1~bound~x=<3~-inf<=y<=+infinity~bin~gen~semi~end~ignored",
        "\\* made *\\~~min ~o:~+2 x~-1 y~+5~+ [~+2 x ^ 2~+2 x * y~+4 y ^ 2~] / 2~~s.t.~~a:~+1 x~+2 y~<= 4~~b:~+1 x~-1 y~>= -1~~bounds~ 3 >= x~ y >= -1e30~end",
        "MINIMISE~ x + x - 1e0y - [ - x^2 - x*y - 2 y^2 ] + .5e1~SUCH THAT~ 1: 4 >= x + 2 y~Lazy Constraints~ end: x - y + 1 >= 0 \\ why~BOUNDS~ x <= 3 y free~END",
        "Minimum~ max: 2 gen[a-b,1] - bin + 5 + [ 2 gen[a-b,1]^2 + 2 gen[a-b,1] * bin + 4 bin^2]/2~st.~ gen[a-b,1] + 2 bin <= 4 st : gen[a-b,1] -~ bin >= - 1~Bounds~ gen[a-b,1] <= 3~ bin free~End"
      })
  void aProgramMeansTheSameHoweverItIsWritten(String text) {
    QuadraticProgram program = read(text);
    Problem problem = program.deal(1);
    Rows rows = program.rows();
    ConstraintSet.Bounds box = problem.sharedSets().get(0).bounds().orElseThrow();
    assertThat(problem.objective(new double[] {3, 7})).isEqualTo(6 - 7 + 5 + 9 + 21 + 98);
    assertThat(cells(rows.matrix())).containsExactly(1, 2, 1, -1);
    assertThat(ends(rows)).containsExactly(-INF, 4, -1, INF);
    assertThat(new double[] {box.lower(0), box.upper(0), box.lower(1), box.upper(1)})
        .containsExactly(0, 3, -INF, INF);
  }

  @Test
  void rowsMayHaveTwoSidesAndNoName() {
    QuadraticProgram program =
        read(
            "Maximize~Subject To~ 0.1 <= z + y <= 0.3~ c1: y = 2~ 5 >= z - 1 >= 2~ e: 0 >= -1~Bounds~ w <= -1~End");
    assertThat(program.maximises()).isTrue();
    assertThat(program.names()).containsExactly("z", "y", "w");
    assertThat(IntStream.range(0, 5).mapToObj(program.rows()::name))
        .containsExactly("c1_", "c1", "c3", "e", "upper bound of w");
    assertThat(ends(program.rows())).containsExactly(0.1, 0.3, 2, 2, 3, 6, -1, INF, -INF, -1);
  }

  @Test
  void theContentShowsTheFormat() {
    assertThat(Format.detect(file("a", "\\ note\nMaximize\n obj: x\nEnd\n"))).isEqualTo(Format.MPS);
    assertThat(QuadraticProgram.read(file("a.mps", "max\n x\nst\n x <= 1\nend\n")).names())
        .containsExactly("x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          min x~st~x>=1~Generals~ x~end          | 'x' is an integer
          min x~st~x>=1~Binaries x~end           | 'x' is a binary
          min x~st~x>=1~Semi-Continuous~ x~end   | 'x' is a semi-continuous
          min x~st~x>=1~SOS~ s: S1:: x:1~end     | special ordered set
          min x~st~b = 1 -> x >= 1~end           | indicator
          min x~st~q: [ x^2 ] <= 1~end           | quadratic constraints
          min x~st~x>=1~General Constraints~ g: x = MAX ( y )~end | General Constraints
          Minimize multi-objectives~ a: x~end    | several objectives
          min x~st~x>=1                          | complete
          min x~st~x >= 2 y~ + z <= 3~end        | line 3
          min x y~end                            | 'y'
          min 2,5 x~end                          | decimal points
          min x~st~x <= 2,5~end                  | decimal points
          min x~st~1 <= x >= 0~end               | same way
          min x~st~a: x>=1~a: x<=2~end           | two rows
          min [ x^3 ]/2~end                      | '3'
          min 1e999 x~end                        | finite
          x + y >= 1~end                         | Minimize or Maximize
          """)
  void whatIsNotAContinuousProgramIsRefused(String text, String word) {
    assertRefused(() -> read(text), word);
  }

  private static double[] ends(Rows rows) {
    return IntStream.range(0, 2 * rows.size())
        .mapToDouble(k -> k % 2 == 0 ? rows.lower(k / 2) : rows.upper(k / 2))
        .toArray();
  }

  private QuadraticProgram read(String text) {
    return QuadraticProgram.read(file("program.lp", text.replace('~', '\n')));
  }
}
