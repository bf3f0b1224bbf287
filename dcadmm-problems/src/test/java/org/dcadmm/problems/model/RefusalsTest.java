package org.dcadmm.problems.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dcadmm.problems.model.Functions.abs;
import static org.dcadmm.problems.model.Functions.apply;
import static org.dcadmm.problems.model.Functions.diff;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  private final Model model = new Model();
  private final Part pump = model.agent("pump");
  private final Variable flow = pump.variable("flow", 3);
  private final Expression head = pump.data("head", 1, 2, 3, 4);

  RefusalsTest() {
    pump.data("A", Matrix.of(new double[] {1, 2}, new double[] {2, 1}));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          sum(flow) + sum(log(flow)); 'log(flow)' (character 17); not convex
          -norm2(flow); 'norm2(flow)' (character 2); convex function makes
          min(flow); 'min(flow)'; concave function makes
          [1, -1, 1] @ abs(flow); 'abs(flow)'; not convex
          square(flow); 'square(flow)'; has 3 entries, but a cost is one number
          A; 'A'; the form of a matrix
          flow[1] * flow[2]; 'flow[1] * flow[2]'; Both factors
          flow @ flow; 'flow @ flow'; sum_squares
          1 / flow[1]; '1 / flow[1]'; power(x, -1)
          flow[1] / (head[1] - 1); character 1; divides by zero
          square(norm2(flow)); 'square(norm2(flow))'; Add a variable t, require t >=
          exp(-log(flow[1])); holds 'log(flow[1])'; require t <=
          sum(flwo); 'flwo' (character 5); Did you mean 'flow'?
          nrom2(flow); 'nrom2'; Did you mean 'norm2'?
          flow[0]; 'flow[0]'; count from 1
          flow[-1]; 'flow[-1]'; the last here is 3
          flow[1.5]; 'flow[1.5]'; no position 1.5
          flow[flow[1]]; character 1; depends on variables
          sum(flow[2:3]); ':' (character 11); x[2..6]
          sum(flow[3..2]); '3..2'; backwards
          A[1, 2]; ','; A[2] @ x
          flow[1]^2; '^'; square(x)
          2 flow; 'flow' (character 3); needs '*'
          sum(flow; the end of 'sum(flow'; ')' is missing
          sum(flow) +; the end of; Expected a number
          sum(flow) <= 1; '<='; cannot stand here
          head @ flow; 'head @ flow'; has 4 entries but the right side has 3
          sum(A @ flow); 'A @ flow'; has 2 columns
          sum(A * flow); 'A * flow'; A @ x
          norm2(flow - head); 'flow - head' (character 7); 3 entries but the other has 4
          quad_form(flow[1..2], A); 'quad_form(flow[1..2], A)'; not semidefinite
          quad_form(flow, A); character 1; 3 x 3
          sum(huber(flow, delta=0)); 'huber(flow, delta=0)'; positive
          sum(huber(flow, detla=1)); 'huber'; Did you mean 'delta'?
          power(flow[1]); 'power'; 'p' is missing
          max(flow, 0); 'max'; a + pos(b - a)
          norm2(flow, 1); 'norm2'; too many arguments
          norm2(); 'norm2'; comes first
          least_squares(flow, A=A); 'least_squares'; needs 'b'
          l2_norm(flow, weight=-1); 'l2_norm(flow, weight=-1)'; 'weight'
          l2_norm(flow, weight=flow[1]); character 1; depends on variables
          group_l1(flow, groups=[[1], [2..4]]); character 1; no position 4
          flow[1] + log(-1); 'log(-1)'; not a number
          flow[1] + inf; 'flow[1] + inf'; infinite
          abs(flow[1] - inf); 'abs(flow[1] - inf)'; infinite entry
          1e300 * (1e300 * flow[1]); character 1; not finite
          1e999; '1e999'; too large
          diff(flow[1]); 'diff(flow[1])'; at least two
          """)
  void aWrongCostIsRefusedAtItsPlace(String cost, String place, String reason) {
    assertRefused(() -> pump.minimise(cost), "Agent 'pump', minimise, at ", place, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          flow <= head; 'flow <= head'; 3 entries but the other has 4
          norm2(flow) == 1; 'norm2(flow)'; must be affine
          abs(flow) >= 1; 'abs(flow)'; lesser side must be convex
          0 <= abs(flow) <= 1; 'abs(flow)' (character 6); not convex
          sqrt(flow) <= 1; 'sqrt(flow)'; concave function
          flow < 1; '<'; '<=', '>=' and '=='
          flow = 1; '='; written '=='
          flow; the end of 'flow'; '==' or 'in'
          flow >= inf; 'flow >= inf'; no number can meet
          flow in bal(radius=1); 'bal'; Did you mean 'ball'?
          flow in ball(); 'ball'; needs 'radius'
          flow in ball(radius=1, center=head); 'flow in a set'; has 4 entries but needs 3
          flow in [0, 1]; '['; 0 <= x <= 1
          abs(flow) in simplex(); holds 'abs(flow)'; must be affine
          """)
  void aWrongConstraintIsRefusedAtItsPlace(String constraint, String place, String reason) {
    assertRefused(
        () -> pump.require("cap", constraint),
        "Agent 'pump', constraint 'cap', at ",
        place,
        reason);
  }

  @Test
  void anExpressionFromJavaIsWrittenOut() {
    assertRefused(
        () -> pump.require("ramps", abs(diff(flow.plus(1).times(2)).minus(head)).atMost(1)),
        "Agent 'pump', constraint 'ramps', at 'diff(2 * (flow + 1)) - head'",
        "2 entries but the other has 4");
    assertRefused(() -> pump.minimise(flow.get(3)), "'flow[4]'", "the last here is 3");
    assertRefused(() -> pump.minimise(apply(Objectives.l1(2, 1), flow)), "takes 2 entries");
    assertRefused(() -> pump.require("in", flow.in(Sets.simplex(2, 1))), "have 2 entries");
  }

  @Test
  void textHasLimits() {
    assertRefused(() -> pump.minimise("(".repeat(65) + "1" + ")".repeat(65)), "64 levels");
    assertRefused(() -> pump.minimise("-".repeat(9000) + "1"), "64 levels");
    assertRefused(() -> pump.minimise("1+".repeat(50_000) + "1"), "100000 characters");
    assertRefused(() -> pump.minimise("sum([1..1e9])"), "longer than all");
    pump.variable("long", 20_000);
    assertRefused(() -> pump.minimise("norm2(sum(long) + long)"), "400000000 coefficients");
  }

  @Test
  void aFunctionWithoutAFormStaysOutOfConstraints() {
    Objective smooth = Objective.smooth(3, (x, gradient) -> 0);
    assertRefused(
        () -> pump.require("cap", apply(smooth, flow).atMost(1)), "'f(flow)'", "no conic form");
  }

  @Test
  void namesStayWithTheirOwners() {
    Part valve = model.agent("valve");
    assertRefused(() -> valve.minimise(flow.sum()), "Agent 'valve'", "private to agent 'pump'");
    assertRefused(() -> model.shared().minimise(head.sum()), "The shared part", "private to");
    assertRefused(() -> model.coupling("c").atMost(head), "Coupling 'c'", "private to");
    assertRefused(() -> new Model().agent("a").minimise(flow.sum()), "another model");
    model.variable("flow", 1);
    assertRefused(() -> pump.minimise("sum(flow)"), "both a shared name and the agent's own");
    assertRefused(() -> pump.variable("head", 1), "'head' is blank or taken");
    assertRefused(() -> pump.set("haed", 1), "Did you mean 'head'?");
    assertRefused(() -> model.agent("shared"), "taken");
  }

  @Test
  void aContributionMustFitItsCoupling() {
    assertRefused(() -> pump.contribute(model.coupling("open"), flow), "no end yet");
    assertRefused(
        () -> pump.contribute(model.coupling("one").atMost(1), flow),
        "contribution to 'one'",
        "3 entries but the coupling has 1");
    assertRefused(
        () -> pump.contribute(model.coupling("met", 3).equalTo(1), abs(flow)), "no lower end");
  }

  @Test
  void aModelHasOneSense() {
    pump.maximise(flow.sum());
    assertRefused(() -> model.shared().minimise("1"), "both minimise and maximise");
  }

  @Test
  void aRefusedStatementChangesNothing() {
    pump.require("kept", "sum(flow) <= 1");
    assertRefused(() -> pump.require("half", "norm1(flow) <= 2 <= norm1(flow)"), "not convex");
    pump.require("half", "flow >= 0");
    assertThat(model.problem().dimension()).isEqualTo(3);
    assertThat(model.problem().agents().get(0).rows().get(0).size()).isEqualTo(1);
  }

  @Test
  void changedDataAreCheckedAgain() {
    pump.data("weight", 1);
    pump.minimise("weight * norm2(flow)");
    pump.set("weight", -1);
    assertRefused(model::problem, "Agent 'pump', minimise", "not convex");
    pump.set("weight", 2);
    assertThat(model.problem().objective(new double[] {3, 0, 4})).isEqualTo(10);
  }

  private static void assertRefused(ThrowingCallable step, String... words) {
    assertThatThrownBy(step)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }
}
