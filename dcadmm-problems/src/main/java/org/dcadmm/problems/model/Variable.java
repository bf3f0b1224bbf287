package org.dcadmm.problems.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A named vector that the solver chooses. A {@link org.dcadmm.core.Problem} calls its entries
 * {@code output[1]}, {@code output[2]} and so on, or {@code output} if there is only one.
 */
public final class Variable extends Expression {
  private final Part owner;
  private final String name;
  private final Affine symbols;

  Variable(Part owner, String name, int first, int length) {
    super(name);
    this.owner = owner;
    this.name = name;
    symbols = Affine.symbols(first, length);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the number of entries. */
  public int length() {
    return symbols.length();
  }

  /** Has its owner require these limits, under the name {@code bound on NAME}, and returns it. */
  public Variable bounded(double lower, double upper) {
    owner.require("bound on " + name, between(lower, upper));
    return this;
  }

  /** Returns the names that the problem gives its entries, before any agent's name is added. */
  public List<String> entryNames() {
    return IntStream.range(0, length()).mapToObj(j -> entryName(name, length(), j)).toList();
  }

  static String entryName(String name, int length, int entry) {
    return length == 1 ? name : name + "[" + (entry + 1) + "]";
  }

  @Override
  Affine evaluate(List<Affine> given, Evaluation evaluation) {
    if (evaluation.result != null) {
      return Affine.constant(owner.model.reading(evaluation.result).values(owner, this));
    }
    owner.requireVisible(name, evaluation);
    return symbols;
  }
}
