package org.dcadmm.problems.model;

import java.util.List;

/** A named vector or matrix of numbers, which its owner may change between solves. */
final class Data extends Expression {
  private final Part owner;
  Affine value;

  Data(Part owner, String name, Affine value) {
    super(name);
    this.owner = owner;
    this.value = value;
  }

  @Override
  Affine evaluate(List<Affine> given, Evaluation evaluation) {
    if (evaluation.result == null) {
      owner.requireVisible(toString(), evaluation);
    }
    return value;
  }
}
