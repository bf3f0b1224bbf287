package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** A comparison, or membership of a set, for a {@link Part} to require. Immutable. */
public final class Constraint {
  /** The sides of a comparison; or the member, and then what its set is made from. */
  private final List<Expression> sides;

  private final List<Relation> relations;
  private final @Nullable Function<List<Affine>, ConstraintSet> set;
  private final List<String> rowNames;

  private Constraint(
      List<Expression> sides,
      List<Relation> relations,
      @Nullable Function<List<Affine>, ConstraintSet> set,
      List<String> rowNames) {
    this.sides = sides;
    this.relations = relations;
    this.set = set;
    this.rowNames = rowNames;
  }

  static Constraint chain(List<Expression> sides, List<Relation> relations) {
    return new Constraint(sides, relations, null, List.of());
  }

  static Constraint member(List<Expression> sides, Function<List<Affine>, ConstraintSet> set) {
    return new Constraint(sides, List.of(), set, List.of());
  }

  /** Names each entry, in place of {@code ramps[1]}, {@code ramps[2]} and so on. */
  public Constraint withRowNames(List<String> names) {
    return new Constraint(sides, relations, set, List.copyOf(names));
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(sides.get(0).toString());
    for (int k = 0; k < relations.size(); k++) {
      text.append(' ').append(relations.get(k).symbol).append(' ').append(sides.get(k + 1));
    }
    return set == null ? text.toString() : text + " in a set";
  }

  void addTo(Draft draft, String name) {
    Evaluation evaluation = Evaluation.in(draft);
    draft.rows.explain(name);
    List<Affine> values = sides.stream().map(evaluation::of).toList();
    try {
      if (set == null) {
        compare(values, name, evaluation);
      } else {
        evaluation.requireArgument(Algebra.vector(values.get(0)));
        confine(values.get(0), set.apply(values), name, draft);
      }
    } catch (InvalidInputException e) {
      throw new Refusal(Place.quoted(toString()), String.valueOf(e.getMessage()));
    }
  }

  private void confine(Affine member, ConstraintSet made, String name, Draft draft) {
    if (made.dimension() != member.length()) {
      throw new InvalidInputException(
          "The set's members have "
              + Refusal.entries(made.dimension())
              + " but the expression has "
              + member.length()
              + ". Give them the same length.");
    }
    ConstraintSet.Bounds box = made.bounds().orElse(null);
    if (box == null) {
      draft.within(made, member);
      return;
    }
    Label label = draft.rows.declare(name, member.length(), rowNames);
    for (int r = 0; r < member.length(); r++) {
      draft.rows.explain(label, r);
      draft.rows.between(member, r, box.lower(r), box.upper(r), 1, 1);
    }
  }

  /** The two links of lower ≤ x ≤ upper share their entries. Other chains number theirs through. */
  private void compare(List<Affine> values, String name, Evaluation evaluation) {
    values.forEach(Algebra::vector);
    Inequalities rows = new Inequalities(evaluation);
    if (relations.size() == 2
        && relations.get(0) == relations.get(1)
        && relations.get(0) != Relation.EQUAL) {
      Label label = evaluation.draft().rows.declare(name, Algebra.commonLength(values), rowNames);
      boolean ascends = relations.get(0) == Relation.AT_MOST;
      rows.range(label, values.get(ascends ? 0 : 2), values.get(1), values.get(ascends ? 2 : 0));
      return;
    }
    List<Affine> differences = new ArrayList<>();
    for (int k = 0; k < relations.size(); k++) {
      Algebra.commonLength(values.subList(k, k + 2));
      differences.add(values.get(k).plus(-1, values.get(k + 1)));
    }
    int length = differences.stream().mapToInt(Affine::length).reduce(0, Math::addExact);
    Label label = evaluation.draft().rows.declare(name, length, rowNames);
    for (int k = 0, entry = 0; k < relations.size(); k++) {
      for (int r = 0; r < differences.get(k).length(); r++) {
        evaluation.draft().rows.explain(label, entry++);
        rows.compare(differences.get(k), r, relations.get(k));
      }
    }
  }
}
