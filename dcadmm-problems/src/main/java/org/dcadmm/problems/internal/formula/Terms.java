package org.dcadmm.problems.internal.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.Expression.Bracketed;
import org.dcadmm.problems.internal.formula.Expression.Chain;
import org.dcadmm.problems.internal.formula.Expression.Constant;
import org.dcadmm.problems.internal.formula.Expression.Prefixed;
import org.dcadmm.problems.internal.text.Lines;

/**
 * Expands the right side of a formula by the algebra of Wilkinson and Rogers. A term is a set of
 * variables, and a variable is a column or a call.
 */
final class Terms {
  private static final int MOST = 10_000;

  private final List<Expression> variables = new ArrayList<>();
  private final Map<Expression, Integer> places = new HashMap<>();
  private final Set<BitSet> terms;
  private boolean intercept = true;
  private boolean removing;

  /** Bounds the time that a formula can take. */
  private long productsLeft = 100L * MOST;

  Terms(Expression right) {
    terms = expand(right);
  }

  boolean hasIntercept() {
    return intercept;
  }

  /** Returns the terms by their degree, each with its variables in the order of first mention. */
  List<List<Expression>> list() {
    return terms.stream()
        .sorted(Comparator.comparingInt(BitSet::cardinality))
        .map(term -> term.stream().mapToObj(variables::get).toList())
        .toList();
  }

  private Set<BitSet> expand(Expression part) {
    if (part instanceof Bracketed group) {
      return expand(group.inner());
    } else if (part instanceof Constant constant) {
      if (constant.value() != 0 && constant.value() != 1) {
        throw outsideI(part);
      }
      intercept = (constant.value() == 1) != removing;
      return new LinkedHashSet<>();
    } else if (part instanceof Prefixed prefixed) {
      return combine(new LinkedHashSet<>(), prefixed.operator(), prefixed.operand(), part);
    } else if (part instanceof Chain chain) {
      Set<BitSet> result = expand(chain.operands().get(0));
      for (int k = 0; k < chain.operators().size(); k++) {
        result = combine(result, chain.operators().get(k), chain.operands().get(k + 1), part);
      }
      return result;
    } else if (removing && (part.calls("offset") || part.calls("strata"))) {
      throw Formula.refusal("%s follows a minus. Add it with +, or leave it out.".formatted(part));
    }
    var single = new BitSet();
    single.set(places.computeIfAbsent(part, key -> variables.size()));
    if (places.size() > variables.size()) {
      variables.add(part);
    }
    return limited(new LinkedHashSet<>(List.of(single)));
  }

  private Set<BitSet> combine(
      Set<BitSet> left, String operator, Expression next, Expression whole) {
    if (operator.equals("^")) {
      return power(left, next, whole);
    }
    removing ^= operator.equals("-");
    Set<BitSet> right = expand(next);
    removing ^= operator.equals("-");
    if (!operator.equals("+") && !operator.equals("-") && (left.isEmpty() || right.isEmpty())) {
      throw outsideI(whole);
    }
    switch (operator) {
      case "+" -> left.addAll(right);
      case "-" -> left.removeAll(right);
      case "*" -> {
        Set<BitSet> interactions = products(left, right);
        left.addAll(right);
        left.addAll(interactions);
      }
      case "/" -> left.addAll(products(union(left), right));
      case ":" -> {
        return products(left, right);
      }
      case "%in%" -> {
        return products(left, union(right));
      }
      default -> throw outsideI(whole);
    }
    return limited(left);
  }

  /** R takes age^2 for age, which nobody means. */
  private Set<BitSet> power(Set<BitSet> base, Expression exponent, Expression whole) {
    double degree = exponent instanceof Constant constant ? constant.value() : 0;
    if (degree < 1 || degree != Math.rint(degree) || base.size() < 2) {
      throw outsideI(whole);
    }
    Set<BitSet> result = base;
    for (int k = 1; k < Math.min(degree, base.size()); k++) {
      result = products(base, result);
    }
    return result;
  }

  private static Set<BitSet> union(Set<BitSet> terms) {
    var all = new BitSet();
    terms.forEach(all::or);
    return Set.of(all);
  }

  private Set<BitSet> products(Set<BitSet> left, Set<BitSet> right) {
    productsLeft -= (long) left.size() * right.size();
    Set<BitSet> products = new LinkedHashSet<>();
    for (BitSet first : left) {
      for (BitSet second : right) {
        var both = (BitSet) first.clone();
        both.or(second);
        products.add(both);
      }
      limited(products);
    }
    return products;
  }

  private Set<BitSet> limited(Set<BitSet> some) {
    if (some.size() > MOST || variables.size() > MOST || productsLeft < 0) {
      throw Formula.refusal("it expands to more than " + MOST + " terms. Give fewer.");
    }
    return some;
  }

  private static InvalidInputException outsideI(Expression part) {
    return Formula.refusal(
        Lines.quoted(part.toString())
            + " is no model term. Put arithmetic and comparisons in I(), as in I(age^2). There are no random effects.");
  }
}
