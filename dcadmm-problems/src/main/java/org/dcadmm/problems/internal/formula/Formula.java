package org.dcadmm.problems.internal.formula;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.Expression.Bracketed;
import org.dcadmm.problems.internal.formula.Expression.Call;
import org.dcadmm.problems.internal.formula.Expression.Chain;
import org.dcadmm.problems.internal.formula.Expression.Constant;
import org.dcadmm.problems.internal.formula.Expression.Dot;
import org.dcadmm.problems.internal.formula.Expression.Name;
import org.dcadmm.problems.internal.formula.Expression.Quoted;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;

/** A model in R's notation, apart from any table. Immutable. */
public final class Formula {
  private static final Set<String> NOT_NUMBERS =
      Set.of("factor", "relevel", "offset", "strata", "cbind", "Surv");

  public final Expression response;
  private final Expression right;

  /** The terms that have coefficients. */
  public final List<List<Expression>> terms;

  /** The calls of offset and of strata. */
  public final List<Expression> offsets;

  public final List<Expression> strata;
  public final boolean intercept;

  Formula(Expression response, Expression right) {
    this.response = response;
    this.right = right;
    var expanded = new Terms(right);
    List<List<Expression>> all = expanded.list();
    offsets = alone(all, "offset");
    strata = alone(all, "strata");
    terms =
        all.stream()
            .filter(term -> !term.get(0).calls("offset") && !term.get(0).calls("strata"))
            .toList();
    intercept = expanded.hasIntercept() && !isSurvival();
    outcomes().forEach(Formula::requireNumbers);
    offsets.forEach(offset -> requireNumbers(offset.operands().get(0)));
    Stream.concat(
            variables().filter(variable -> !(variable instanceof Dot)),
            strata.stream().flatMap(call -> call.operands().stream()))
        .forEach(Formula::requireVariable);
    if (!strata.isEmpty() && !isSurvival()) {
      throw refusal("strata() needs a response Surv(time, event). Add the column as a term.");
    } else if (response.columns().findAny().isEmpty()) {
      throw refusal("its response names no column. Name one before the ~.");
    } else if (Stream.concat(variables(), offsets.stream())
        .anyMatch(part -> !(part instanceof Dot) && part.columns().findAny().isEmpty())) {
      throw refusal("one of its terms names no column. Remove it; 1 stands for the intercept.");
    } else if (outcomes().stream().anyMatch(outcome -> variables().anyMatch(outcome::equals))) {
      throw refusal("its response is among its terms too. Remove it there.");
    }
    Set<String> factors = factorColumns();
    for (Expression variable : variables().toList()) {
      if (variable instanceof Name name && factors.contains(name.column())) {
        throw refusal(
            "it has %s both as it stands and in factor() or relevel(). Write it alike throughout, or I(%s) for its numbers."
                .formatted(name, name));
      }
    }
  }

  public static InvalidInputException refusal(String fault) {
    return new InvalidInputException(OptionNames.explained("The formula cannot be used: " + fault));
  }

  private static List<Expression> alone(List<List<Expression>> terms, String function) {
    List<List<Expression>> found =
        terms.stream().filter(term -> term.stream().anyMatch(one -> one.calls(function))).toList();
    if (found.stream().anyMatch(term -> term.size() > 1)) {
      throw refusal(function + "() is in an interaction. Add it by itself, with +.");
    }
    return found.stream().map(term -> term.get(0)).toList();
  }

  private static void requireVariable(Expression variable) {
    if (variable.calls("relevel") && !(variable.operands().get(1) instanceof Quoted)) {
      throw refusal(variable + " needs its level in quotation marks. Add them.");
    } else if (isFactor(variable) && !(withoutFactor(variable) instanceof Name)) {
      throw refusal(
          variable + " must have a column inside. A comparison in I() needs no factor().");
    } else if (!isFactor(variable)) {
      requireNumbers(variable);
    }
  }

  /** Text may only be compared with a column. */
  private static void requireNumbers(Expression part) {
    if (part instanceof Quoted
        || part instanceof Dot
        || (part instanceof Call call && NOT_NUMBERS.contains(call.function()))
        || (part instanceof Chain chain
            && Set.of(":", "%in%").contains(chain.operators().get(0)))) {
      throw refusal(
          Lines.quoted(part.toString())
              + " stands where numbers are needed. Put a column there, in `backticks` if its name has blanks.");
    } else if (!isTextComparison(part)) {
      part.operands().forEach(Formula::requireNumbers);
    }
  }

  /** Returns whether a part is like {@code ward == "day"}, in either order. */
  public static boolean isTextComparison(Expression part) {
    return part instanceof Chain chain
        && Set.of("==", "!=").contains(chain.operators().get(0))
        && chain.operands().stream().anyMatch(Name.class::isInstance)
        && chain.operands().stream().anyMatch(Quoted.class::isInstance);
  }

  private static boolean isFactor(Expression variable) {
    return variable.calls("factor") || variable.calls("relevel");
  }

  /** Returns what is inside any calls of factor and relevel. */
  public static Expression withoutFactor(Expression variable) {
    return isFactor(variable) ? withoutFactor(variable.operands().get(0)) : variable;
  }

  public boolean isSurvival() {
    return response.calls("Surv");
  }

  public boolean hasCounts() {
    return response.calls("cbind");
  }

  /** Returns the response's one or two columns of numbers. */
  public List<Expression> outcomes() {
    boolean wrapped = response.calls("factor") && label().isPresent();
    return isSurvival() || hasCounts() || wrapped ? response.operands() : List.of(response);
  }

  /** Returns the response if it is a column as it stands, which may hold the names of classes. */
  public Optional<String> label() {
    Expression inner = response.calls("factor") ? response.operands().get(0) : response;
    return inner instanceof Name name ? Optional.of(name.column()) : Optional.empty();
  }

  public Stream<Expression> variables() {
    return terms.stream().flatMap(List::stream).distinct();
  }

  /** Returns the columns that a prediction needs. */
  public List<String> predictorColumns() {
    return Stream.concat(variables(), offsets.stream())
        .flatMap(Expression::columns)
        .distinct()
        .toList();
  }

  /** Returns the further columns of a fit: those of the strata, and of a computed response. */
  public List<String> otherColumns() {
    Set<String> predictors = Set.copyOf(predictorColumns());
    return Stream.concat(
            label().isPresent() ? Stream.empty() : Stream.of(response), strata.stream())
        .flatMap(Expression::columns)
        .distinct()
        .filter(column -> !predictors.contains(column))
        .toList();
  }

  /** Returns every column that is named, even if only to be removed. */
  public List<String> namedColumns() {
    return Stream.concat(response.columns(), right.columns()).distinct().toList();
  }

  /** Returns the columns that are categories whatever they hold. */
  public Set<String> factorColumns() {
    Set<String> predictors = Set.copyOf(predictorColumns());
    return Stream.concat(
            variables().filter(Formula::isFactor).flatMap(Expression::columns),
            strata.stream()
                .flatMap(call -> call.operands().stream())
                .map(Formula::withoutFactor)
                .filter(Name.class::isInstance)
                .flatMap(Expression::columns)
                .filter(column -> !predictors.contains(column)))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Returns the sum of the offsets as text, if there are any. */
  public Optional<String> offsetText() {
    return offsets.stream()
        .map(offset -> ModelMatrix.label(offset.operands().get(0)))
        .reduce((first, second) -> first + " + " + second);
  }

  public boolean hasDot() {
    return right.parts().anyMatch(Dot.class::isInstance);
  }

  public Formula withDot(List<String> columns) {
    List<Expression> names = columns.stream().<Expression>map(Name::new).toList();
    if (names.isEmpty()) {
      throw refusal("there is no column left for its dot. Write 1 in its place.");
    }
    Expression sum =
        names.size() == 1
            ? names.get(0)
            : new Chain(Collections.nCopies(names.size() - 1, "+"), names);
    return new Formula(response, right.withDot(new Bracketed(sum)));
  }

  public Formula withOffset(String column) {
    Expression offset = new Call("offset", List.of(new Name(column)));
    if (offsets.contains(offset)) {
      throw refusal("it has " + offset + ", and --offset names that column too. Give it once.");
    }
    return new Formula(response, new Chain(List.of("+"), List.of(right, offset)));
  }

  /** Returns the formula with one of its variables as the only term, and so in treatment coding. */
  public Formula withOnly(Expression variable) {
    return new Formula(response, variable);
  }

  /** Returns whether another formula states the same model, in whatever order. */
  public boolean agreesWith(Formula other) {
    return outcomes().equals(other.outcomes())
        && loss().equals(other.loss())
        && intercept == other.intercept
        && unordered().equals(other.unordered());
  }

  private Set<Set<Expression>> unordered() {
    return Stream.concat(
            terms.stream(), Stream.concat(offsets.stream(), strata.stream()).map(List::of))
        .map(Set::copyOf)
        .collect(Collectors.toSet());
  }

  /** Returns the loss, if the response settles it. */
  public Optional<Loss> loss() {
    return isSurvival()
        ? Optional.of(Loss.COX)
        : hasCounts() ? Optional.of(Loss.LOGISTIC) : Optional.empty();
  }

  /** Returns a fit with this formula's intercept, or refuses one that contradicts it. */
  public DataSet.Fit settle(DataSet.Fit fit) {
    if (loss().isPresent() && loss().get() != fit.loss()) {
      throw refusal(
          "%s needs --loss %s, not %s."
              .formatted(
                  response, Words.lower(loss().get().name()), Words.lower(fit.loss().name())));
    } else if (fit.loss() == Loss.COX && !isSurvival()) {
      throw refusal("Cox's model needs a response Surv(time, event). Write it so.");
    } else if (fit.intercept() && !intercept) {
      throw refusal("its model has no intercept. Leave out --intercept.");
    } else if (!intercept && terms.isEmpty()) {
      throw refusal("it has no coefficient to fit. Add a term.");
    }
    return fit.withIntercept(intercept);
  }

  /** Returns whether a part can only be 0 or 1, whatever the table. */
  static boolean isCondition(Expression part) {
    if (part instanceof Bracketed || part.calls("I")) {
      return isCondition(part.operands().get(0));
    } else if (part instanceof Chain chain) {
      String operator = chain.operators().get(0);
      return FormulaParser.COMPARISONS.contains(operator) || "&|".contains(operator);
    } else if (part instanceof Constant constant) {
      return Constant.isLogical(constant.written());
    }
    return part instanceof Expression.Prefixed prefixed && prefixed.operator().equals("!");
  }

  @Override
  public String toString() {
    return response + " ~ " + right;
  }
}
