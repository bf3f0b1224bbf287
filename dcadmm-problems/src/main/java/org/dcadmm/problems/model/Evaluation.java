package org.dcadmm.problems.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Result;
import org.jspecify.annotations.Nullable;

/**
 * Works out expressions: either for one statement of a part, as affine maps of its variables and of
 * the curved functions in them, or at a result, where every variable is a number.
 */
final class Evaluation {
  /** A function of an affine argument. Its entries are the symbols from {@code first} on. */
  record Call(Atom atom, Affine argument, int first, Expression place, boolean negated) {
    int length() {
      return atom.isElementwise() ? argument.length() : 1;
    }

    /** Returns what one of its symbols is a function of. */
    Affine argumentOf(int symbol) {
      return atom.isElementwise() ? argument.rows(symbol - first) : argument;
    }

    /** Returns the curvature as the user wrote it: min is −max, and a negative P is negated. */
    boolean isConcave() {
      return atom.sign() < 0 != negated;
    }

    <T> T blaming(Supplier<T> step) {
      try {
        return step.get();
      } catch (InvalidInputException e) {
        throw place.refusal(String.valueOf(e.getMessage()));
      }
    }
  }

  final @Nullable Result result;

  private final @Nullable Draft draft;
  private final NavigableMap<Integer, Call> calls = new TreeMap<>();
  private int nextSymbol = Affine.CURVED;
  private @Nullable Expression current;

  private Evaluation(@Nullable Draft draft, @Nullable Result result) {
    this.draft = draft;
    this.result = result;
  }

  static Evaluation in(Draft draft) {
    return new Evaluation(draft, null);
  }

  static Evaluation at(Result result) {
    return new Evaluation(null, result);
  }

  static boolean isAffine(Affine value) {
    return IntStream.range(0, value.length())
        .allMatch(r -> value.firstCurved(r) == value.starts[r + 1]);
  }

  Draft draft() {
    return Objects.requireNonNull(draft);
  }

  /** A range holds positions, so a huge one is a mistake, and must not fill the heap. */
  long longestRange() {
    return draft == null
        ? Model.MOST_VARIABLES
        : Tokens.LONGEST + draft.part.model.entries + draft.part.model.dataRows;
  }

  Call callOf(int symbol) {
    return Objects.requireNonNull(calls.floorEntry(symbol)).getValue();
  }

  /**
   * Returns an expression's value. A sum built in a loop is deep, so this does not recurse, and it
   * drops each value after its last use.
   */
  Affine of(Expression root) {
    IdentityHashMap<Expression, Integer> uses = new IdentityHashMap<>();
    IdentityHashMap<Expression, Affine> values = new IdentityHashMap<>();
    for (Expression node : operandsFirst(root, uses)) {
      List<Affine> given = new ArrayList<>();
      for (Expression operand : node.operands()) {
        boolean last = uses.merge(operand, -1, Integer::sum) == 0;
        given.add(Objects.requireNonNull(last ? values.remove(operand) : values.get(operand)));
      }
      current = node;
      try {
        Affine value = node.evaluate(given, this);
        if (result == null && !given.isEmpty() && !value.equals(given.get(0))) {
          requireNumbers(value);
        }
        values.put(node, value);
      } catch (InvalidInputException e) {
        throw node.refusal(String.valueOf(e.getMessage()));
      }
    }
    return Objects.requireNonNull(values.get(root));
  }

  /** Returns a function's value. An entry whose argument is constant is a number. */
  Affine call(Atom atom, Affine argument) {
    return call(atom, argument, false);
  }

  /** Returns the same, or else its negative. */
  Affine call(Atom atom, Affine argument, boolean negated) {
    Algebra.vector(argument);
    if (!argument.isConstant()) {
      requireArgument(argument);
    }
    int length = atom.isElementwise() ? argument.length() : 1;
    Affine.requireRoom((long) nextSymbol - Affine.CURVED + length, Integer.MAX_VALUE);
    Affine.Builder entries = new Affine.Builder();
    for (int r = 0; r < length; r++) {
      if (atom.isElementwise() ? argument.size(r) > 0 : !argument.isConstant()) {
        entries.add(nextSymbol + r, 1);
      } else {
        entries.shift(
            atom.value(
                atom.isElementwise()
                    ? new double[] {argument.offset[r]}
                    : argument.offset.clone()));
      }
      entries.endRow();
    }
    calls.put(
        nextSymbol, new Call(atom, argument, nextSymbol, Objects.requireNonNull(current), negated));
    nextSymbol += length;
    return negated ? entries.build().times(-1) : entries.build();
  }

  /** Refuses what a function or a set cannot be applied to. */
  void requireArgument(Affine argument) {
    for (int symbol : argument.symbols) {
      if (symbol >= Affine.CURVED) {
        Call inner = callOf(symbol);
        throw new InvalidInputException(
            "The argument must be affine, but holds "
                + Place.quoted(inner.place().toString())
                + ". Add a variable t, require t "
                + (inner.isConcave() ? "<=" : ">=")
                + " that function, and use t in its place. That is exact if a "
                + (inner.isConcave() ? "larger" : "smaller")
                + " t is never worse.");
      }
    }
    if (!Arrays.stream(argument.offset).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "The argument has an infinite entry. Only a limit in a comparison may be infinite.");
    }
  }

  private static void requireNumbers(Affine value) {
    for (double coefficient : value.values) {
      if (!Double.isFinite(coefficient)) {
        throw new InvalidInputException(
            "A coefficient is not finite. Correct the data, or scale them down.");
      }
    }
    for (int r = 0; r < value.length(); r++) {
      if (Double.isNaN(value.offset[r])) {
        throw new InvalidInputException(
            "Entry " + (r + 1) + " is not a number, like log(-1) or inf - inf. Correct the data.");
      }
    }
  }

  /** Lists each node once, after its operands, and counts how often each is an operand. */
  private static List<Expression> operandsFirst(
      Expression root, IdentityHashMap<Expression, Integer> uses) {
    final class Visit {
      final Expression node;
      int next;

      Visit(Expression node) {
        this.node = node;
      }
    }
    List<Expression> order = new ArrayList<>();
    Deque<Visit> path = new ArrayDeque<>(List.of(new Visit(root)));
    while (!path.isEmpty()) {
      Visit visit = path.element();
      if (visit.next == visit.node.operands().size()) {
        order.add(path.pop().node);
      } else {
        Expression operand = visit.node.operands().get(visit.next++);
        if (uses.merge(operand, 1, Integer::sum) == 1) {
          path.push(new Visit(operand));
        }
      }
    }
    return order;
  }
}
