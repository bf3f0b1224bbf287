package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** CBF and SDPA files, by their closed-form answers. A ~ stands for the end of a line. */
class ConeProgramTest extends WithFiles {
  /** It maximises the last of three variables, whose first two are held at 2 and 3. */
  private static final String THREE =
      "VER~3~OBJSENSE~%s~POWCONES~1 2~2~1~3~POW*CONES~1 2~2~1.0~3.0~VAR~3 1~%s 3~CON~2 1~L= 2~OBJACOORD~1~2 1~ACOORD~2~0 0 1~1 1 1~BCOORD~2~0 -%s~1 -3";

  static Stream<Arguments> cones() {
    return Stream.of(
        Arguments.of("Q", 5, 4.0),
        Arguments.of("QR", 2, Math.sqrt(12)),
        Arguments.of("EXP", 2, 3 * Math.log(2 / 3.0)),
        Arguments.of("@0:POW", 2, Math.pow(2, 0.25) * Math.pow(3, 0.75)),
        Arguments.of("@0:POW*", 2, Math.pow(8, 0.25) * Math.pow(4, 0.75)));
  }

  @ParameterizedTest
  @MethodSource("cones")
  void eachConeOfCbfHasItsOwnOrderAndScale(String cone, int first, double greatest) {
    assertThat(optimum("p.cbf", THREE.formatted("MAX", cone, first)))
        .isCloseTo(greatest, within(1e-6));
  }

  /** The least u with u ≥ −w·exp(v/w − 1), at v = 3 and w = −2. */
  @Test
  void theDualExponentialConeHoldsRows() {
    assertThat(
            optimum(
                "p.txt",
                "# dual~VER~2~~OBJSENSE~MIN~VAR~1 1~F 1~CON~3 1~EXP* 3~OBJACOORD~1~0 1~OBJBCOORD~10~ACOORD~1~0 0 1~BCOORD~2~1 3~2 -2"))
        .isCloseTo(10 + 2 * Math.exp(-2.5), within(1e-6));
  }

  /** Both find the least eigenvalue of [2 1; 1 2]: over matrices of trace 1, and as a shift. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "VER~1~OBJSENSE~MIN~PSDVAR~1~2~CON~1 1~L= 1~OBJFCOORD~3~0 0 0 2~0 1 0 1~0 1 1 2~FCOORD~2~0 0 0 0 1~0 0 1 1 1~BCOORD~1~0 -1",
        "VER~1~OBJSENSE~MAX~VAR~1 1~L+ 1~PSDCON~1~2~CON~1 1~L- 1~OBJACOORD~1~0 1~ACOORD~1~0 0 1~BCOORD~1~0 -5~HCOORD~2~0 0 0 0 -1~0 0 1 1 -1~DCOORD~3~0 0 0 2~0 0 1 1~0 1 1 2"
      })
  void matricesAreSymmetric(String text) {
    assertThat(optimum("p.cbf", text)).isCloseTo(1, within(1e-6));
  }

  /** The least x + 4y with xy ≥ 1 and y ≥ 1, in a block whose middle row stands alone. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2~2~3 -1~1 4~",
        "\"a title~* more~2 = mDIM~2 = nBLOCK~(3, -1) = bLOCKsTRUCT~{+1.0D0,~4e0}~"
      })
  void sdpaTakesItsPunctuation(String head) {
    assertThat(
            optimum(
                "p.dat-s",
                head + "0 1 1 3 -1~1 1 1 1 1~2 1 3 3 1~1 1 2 2 1~0 2 1 1 1~2 2 1 1 1 * a remark"))
        .isCloseTo(5, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      p.cbf   | VER~3~OBJSENSE~MIN~VAR~2 1~F 2~INT~1~1         | line 10: the variable x1 is an integer
      p.cbf   | VER~3~OBJSENSE~MIN~VAR~3 1~F 2                 | do not add up to 3
      p.cbf   | VER~3~OBJSENSE~MIN~VAR~3 1~@0:POW 3            | POWCONES
      p.cbf   | VER~3~OBJSENSE~MIN~VAR~1 1~F 1~OBJACOORD~2~0 1 | cut short
      p.cbf   | VER~3~OBJSENSE~MIN~VAR~1 1~F 1~OBJACOORD~1~1 1 | from 0 to 0
      p.cbf   | VER~3~VAR~1 1~F 1                              | OBJSENSE
      p.cbf   | VER~3~OBJSENSE~MIN~PSDCON~1~2000000000         | from 1 to 5000
      p.dat-s | 1~1~2~1~1 1 1 2 1~1 1 2 1 1                    | line 6: this entry has been given before
      p.dat-s | 1~1~-2~1~1 1 1 2 1                             | diagonal block
      p.dat-s | 1~1~2~1~1 1 1 1 nan                            | finite
      p.dat-s | 1~1~2~1~1 1 1 1 1~*INTEGER~*1                  | x1 is held to an integer
      """)
  void aFaultIsNamed(String name, String text, String words) {
    assertRefused(() -> QuadraticProgram.read(file(name, text.replace('~', '\n'))), name, words);
  }

  private double optimum(String name, String text) {
    Path file = file(name, text.replace("~", "\r\n"));
    assertThat(Format.detect(file)).isEqualTo(Format.MPS);
    QuadraticProgram program = QuadraticProgram.read(file);
    Result result =
        Solver.with(Settings.defaults().withProfile(Profile.NEWTON))
            .solve(program.partition(2), Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    return program.objectiveInOwnSense(result.objective());
  }
}
