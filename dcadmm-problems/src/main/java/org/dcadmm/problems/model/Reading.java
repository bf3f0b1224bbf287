package org.dcadmm.problems.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Result;

/** A result in a model's terms. It goes by names, so the result may be one host's part. */
final class Reading {
  private static final int AMBIGUOUS = -1;

  final Result result;

  private final Model model;
  private final double[] x;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<String, double[]> rows;
  private final Map<String, List<double[]>> normals;

  Reading(Model model, Result result) {
    this.model = model;
    this.result = result;
    x = result.x();
    List<String> names = result.names();
    for (int j = 0; j < names.size(); j++) {
      positions.merge(names.get(j), j, (first, second) -> AMBIGUOUS);
    }
    rows = result.multipliers();
    normals = result.setMultipliers();
  }

  double[] values(Part owner, Variable variable) {
    String prefix = owner.isShared() ? "" : owner.name() + ".";
    return variable.entryNames().stream()
        .mapToDouble(entry -> x[position(prefix + entry)])
        .toArray();
  }

  double[] multipliers(Part part) {
    Assembly assembly = model.built().assembly(part.name());
    double[] found =
        assembly.multipliers(
            rows.getOrDefault(part.name(), new double[0]),
            part.isShared()
                ? result.sharedSetMultipliers()
                : normals.getOrDefault(part.name(), List.of()));
    return IntStream.range(0, found.length).mapToDouble(k -> model.inOwnSense(found[k])).toArray();
  }

  private int position(String name) {
    Integer position = positions.get(name);
    if (position == null) {
      throw new InvalidInputException(
          "The result has no variable "
              + Place.quoted(name)
              + ". Give a result of this model, from the host that has its agent.");
    } else if (position == AMBIGUOUS) {
      throw new InvalidInputException(
          "Two variables are named " + Place.quoted(name) + " in the result. Rename one.");
    }
    return position;
  }
}
