package org.dcadmm.io.internal.output;

import org.dcadmm.problems.io.OperatingPoint;
import org.dcadmm.problems.io.OperatingPoint.Branch;
import org.dcadmm.problems.io.OperatingPoint.Bus;
import org.dcadmm.problems.io.OperatingPoint.DcLine;
import org.dcadmm.problems.io.OperatingPoint.Generator;

/** A grid's dispatch, flows and prices, as JSON. */
final class GridJson {
  private GridJson() {}

  static Json of(OperatingPoint point) {
    return new Json()
        .put("dispatch", point.generators().stream().map(GridJson::json).toList())
        .put("flows", point.branches().stream().map(GridJson::json).toList())
        .put("dcFlows", point.dcLines().stream().map(GridJson::json).toList())
        .put("prices", point.buses().stream().map(GridJson::json).toList());
  }

  private static Json json(Generator one) {
    return new Json()
        .put("generator", one.number())
        .put("bus", one.bus())
        .put("output", one.output());
  }

  private static Json json(Branch one) {
    return new Json()
        .put("branch", one.number())
        .put("from", one.from())
        .put("to", one.to())
        .put("flow", one.flow())
        .put("rating", one.rating());
  }

  private static Json json(DcLine one) {
    return new Json()
        .put("dcLine", one.number())
        .put("from", one.from())
        .put("to", one.to())
        .put("flow", one.flow())
        .put("delivered", one.delivered());
  }

  private static Json json(Bus one) {
    return new Json()
        .put("bus", one.number())
        .put("area", one.area())
        .put("angle", one.angle())
        .put("price", one.price());
  }
}
