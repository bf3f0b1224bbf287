package org.dcadmm.io.internal.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Rows;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.problems.model.Expression;
import org.dcadmm.problems.model.Functions;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;
import org.dcadmm.problems.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * The keys of version 2 in a file of version 3. They span a part's whole vector: the shared entries
 * that it {@code uses}, or else all, and then its private ones. Nothing is made until one is met.
 */
final class WholeVectors {
  private record Kinds(Parts<Objective> objectives, Parts<ConstraintSet> sets) {}

  private record Shared(Variables variables, Map<String, Expression> entries) {}

  private record Whole(Variables variables, List<Expression> parts) {
    Expression expression() {
      return parts.size() == 1 ? parts.get(0) : Functions.stack(parts.toArray(Expression[]::new));
    }
  }

  private final List<Variable> declared;
  private final Plugins plugins;
  private @Nullable Kinds kinds;
  private @Nullable Shared shared;

  WholeVectors(List<Variable> declared, Plugins plugins) {
    this.declared = declared;
    this.plugins = plugins;
  }

  Vector of(Section section, Part part, List<Variable> own) {
    return new Vector(section, part, own);
  }

  private Kinds kinds() {
    if (kinds == null) {
      Recipes none = new Recipes();
      kinds =
          new Kinds(
              new Parts<>(plugins.all(ObjectiveProvider.class), none),
              new Parts<>(plugins.all(ConstraintSetProvider.class), none));
    }
    return kinds;
  }

  private Shared shared() {
    if (shared == null) {
      Map<String, Expression> entries = new LinkedHashMap<>();
      for (Variable variable : declared) {
        List<String> names = variable.entryNames();
        IntStream.range(0, names.size()).forEach(j -> entries.put(names.get(j), variable.get(j)));
      }
      shared = new Shared(Variables.named(List.copyOf(entries.keySet())), entries);
    }
    return shared;
  }

  /** One part's vector. */
  final class Vector {
    private final Section section;
    private final Part part;
    private final List<Variable> own;
    private @Nullable Whole whole;

    private Vector(Section section, Part part, List<Variable> own) {
      this.section = section;
      this.part = part;
      this.own = own;
      section.optional("uses").ifPresent(unused -> whole());
    }

    void addTermsAndSets() {
      section
          .optional("objective")
          .ifPresent(
              field -> {
                for (Objective term :
                    kinds().objectives().under(section, "objective", whole().variables())) {
                  field.locating(() -> part.minimise(Functions.apply(term, whole().expression())));
                }
              });
      section
          .optional("sets")
          .ifPresent(
              field -> {
                int number = 0;
                for (ConstraintSet set :
                    kinds().sets().under(section, "sets", whole().variables())) {
                  String name = "set " + ++number;
                  field.locating(() -> part.require(name, whole().expression().in(set)));
                }
              });
    }

    void addRows() {
      Stream.of("equalities", "inequalities", "ranges")
          .flatMap(key -> section.optional(key).stream())
          .findFirst()
          .ifPresent(
              field -> {
                int number = 0;
                for (Rows rows : RowBlocks.read(section, whole().variables())) {
                  String name = "block " + ++number;
                  if (rows.size() > 0) {
                    field.locating(() -> require(name, rows));
                  }
                }
              });
    }

    /** Reads a matrix, or the word {@code identity}. Neither is repeated to fit. */
    void contribute(Total total, Field field) {
      Matrix matrix = Couplings.matrix(field, total.size(), whole().variables(), Matrix::identity);
      field.locating(
          () -> part.contribute(total, Functions.constant(matrix).dot(whole().expression())));
    }

    private Part require(String name, Rows rows) {
      return part.require(
          name,
          Functions.constant(rows.matrix())
              .dot(whole().expression())
              .between(ends(rows, rows::lower), ends(rows, rows::upper))
              .withRowNames(IntStream.range(0, rows.size()).mapToObj(rows::name).toList()));
    }

    private Whole whole() {
      if (whole == null) {
        List<String> uses = section.optional("uses").map(shared().variables()::choice).orElse(null);
        List<Expression> parts = new ArrayList<>();
        if (uses == null) {
          parts.addAll(declared);
        } else {
          uses.forEach(name -> parts.add(Objects.requireNonNull(shared().entries().get(name))));
        }
        parts.addAll(own);
        Variables privates =
            Variables.named(own.stream().flatMap(one -> one.entryNames().stream()).toList());
        whole =
            new Whole(
                uses == null && own.isEmpty()
                    ? shared().variables()
                    : shared().variables().ofAgent(part.name(), uses, privates),
                parts);
      }
      return whole;
    }
  }

  private static Expression ends(Rows rows, IntToDoubleFunction end) {
    return Functions.constant(IntStream.range(0, rows.size()).mapToDouble(end).toArray());
  }
}
