package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Result;
import org.jspecify.annotations.Nullable;

/**
 * The sum of what the agents {@link Part#contribute contribute} to a coupling. Its ends are numbers
 * or shared data, and must be set before the first contribution.
 */
public final class Total {
  final Model model;

  private final String name;

  /** The number of rows, or 0 to take that of the ends. */
  private final int rows;

  private @Nullable Expression lower;
  private @Nullable Expression upper;
  private List<String> rowNames = List.of();
  private @Nullable Coupling coupling;
  private int revision;

  Total(Model model, String name, int rows) {
    this.model = model;
    this.name = name;
    this.rows = rows;
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the number of rows, once an end is set. */
  public int size() {
    return coupling().size();
  }

  /** Makes the sum equal an expression of shared data, and returns this. */
  public Total equalTo(Expression value) {
    return between(value, value);
  }

  /** Makes the sum equal one number in every row, or one for each, and returns this. */
  public Total equalTo(double... values) {
    return equalTo(Functions.constant(values));
  }

  /** Sets the upper end, and returns this. */
  public Total atMost(Expression limit) {
    return change(lower, limit, rowNames);
  }

  /** Sets one upper end for every row, or one for each, and returns this. */
  public Total atMost(double... limits) {
    return atMost(Functions.constant(limits));
  }

  /** Sets the lower end, and returns this. */
  public Total atLeast(Expression limit) {
    return change(limit, upper, rowNames);
  }

  /** Sets one lower end for every row, or one for each, and returns this. */
  public Total atLeast(double... limits) {
    return atLeast(Functions.constant(limits));
  }

  /** Sets both ends, and returns this. */
  public Total between(Expression least, Expression most) {
    return change(least, most, rowNames);
  }

  /** Names each row, in place of {@code row 1} and so on, and returns this. */
  public Total withRowNames(List<String> names) {
    return change(lower, upper, List.copyOf(names));
  }

  /** Returns μ, such that raising a row's end by one changes the model's objective by −μ. */
  public double[] multipliers(Result result) {
    double[] found = result.couplingMultipliers().get(name);
    return found == null
        ? Affine.filled(coupling().size(), Double.NaN)
        : Arrays.stream(found).map(model::inOwnSense).toArray();
  }

  Coupling coupling() {
    if (coupling == null || revision != model.revision) {
      coupling = make(lower, upper, rowNames);
      revision = model.revision;
    }
    return coupling;
  }

  private Total change(@Nullable Expression least, @Nullable Expression most, List<String> names) {
    Coupling made = make(least, most, names);
    lower = least;
    upper = most;
    rowNames = names;
    coupling = made;
    revision = model.revise();
    return this;
  }

  private Coupling make(@Nullable Expression least, @Nullable Expression most, List<String> names) {
    return Refusal.naming(
        () -> "Coupling " + Place.quoted(name),
        () -> {
          if (least == null && most == null) {
            throw new InvalidInputException(
                "It has no end yet. Call equalTo, atMost or atLeast first.");
          }
          Affine low = end(least, Double.NEGATIVE_INFINITY);
          Affine high = end(most, Double.POSITIVE_INFINITY);
          int ends = Algebra.commonLength(List.of(low, high));
          int length = rows == 0 ? ends : rows;
          if (ends != 1 && ends != length) {
            throw new InvalidInputException(
                "An end has "
                    + ends
                    + " entries but the coupling has "
                    + rows
                    + " rows. Give one for each row, or a single number for all.");
          }
          Coupling made =
              Coupling.between(
                  name, low.scaled(length, r -> 1).offset, high.scaled(length, r -> 1).offset);
          return names.isEmpty() ? made : made.withRowNames(names);
        });
  }

  private Affine end(@Nullable Expression given, double otherwise) {
    if (given == null) {
      return Affine.constant(otherwise);
    }
    Affine value = Evaluation.in(new Draft(model.shared())).of(given);
    if (value.isMatrix() || !value.isConstant()) {
      throw given.refusal(
          "An end must be a vector of numbers or shared data. Move any variable into an agent's contribution.");
    }
    return value;
  }
}
