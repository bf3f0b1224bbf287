package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Result;
import org.dcadmm.problems.internal.readers.Suggestions;
import org.jspecify.annotations.Nullable;

/**
 * An agent's part of a {@link Model}, or the shared part: variables, data, a cost and constraints.
 * An agent sees its own names and the shared ones.
 *
 * <p>A statement is an {@link Expression}, or text as in a problem file. One that is wrong is
 * refused at once with an {@link InvalidInputException}, and changes nothing.
 */
public final class Part {
  static final String SHARED = "shared";

  private record Statement(String what, Consumer<Draft> addTo) {}

  final Model model;
  final List<Variable> variables = new ArrayList<>();

  /** The number of entries in its variables. */
  int entries;

  private final String name;
  private final Map<String, Expression> names = new LinkedHashMap<>();
  private final Set<String> constraints = new HashSet<>();
  private final List<Statement> statements = new ArrayList<>();
  private @Nullable Draft draft;
  private int revision;

  Part(Model model, String name) {
    this.model = model;
    this.name = name;
  }

  /** Returns the agent's name, or {@code shared}. */
  public String name() {
    return name;
  }

  /** Declares a vector of variables. An agent's are private, and are never sent. */
  public Variable variable(String variable, int length) {
    requireNew(variable);
    if (length < 1 || length > Model.MOST_VARIABLES - model.entries) {
      throw refusal(
          Place.quoted(variable)
              + " has "
              + length
              + " entries. Give it at least 1, and the model at most "
              + Model.MOST_VARIABLES
              + " in all.");
    }
    Variable declared =
        new Variable(this, variable, (isShared() ? 0 : Affine.PRIVATE) + entries, length);
    names.put(variable, declared);
    variables.add(declared);
    entries += length;
    model.entries += length;
    model.changed();
    return declared;
  }

  /** Declares a number or a vector of data, which {@link #set} can change. */
  public Expression data(String data, double... values) {
    return declare(data, () -> Functions.vector(values));
  }

  /** Declares a matrix of data, which {@link #set} can change. */
  public Expression data(String data, Matrix values) {
    return declare(data, () -> Functions.matrix(values));
  }

  /** Changes data for the next {@link Model#problem}, which checks the statements again. */
  public Part set(String data, double... values) {
    return change(data, () -> Functions.vector(values));
  }

  /** Changes data to a matrix. */
  public Part set(String data, Matrix values) {
    return change(data, () -> Functions.matrix(values));
  }

  /** Parses an expression in the names that this part sees. */
  public Expression expression(String text) {
    return Refusal.naming(this::subject, () -> Parser.expression(text, this));
  }

  /** Adds a convex number to the cost. */
  public Part minimise(Expression cost) {
    return aim(() -> cost, false);
  }

  /** Does the same for text such as {@code a * sum_squares(output)}. */
  public Part minimise(String cost) {
    return aim(() -> Parser.expression(cost, this), false);
  }

  /** Adds a concave number to what is maximised. No part of the model may then minimise. */
  public Part maximise(Expression gain) {
    return aim(() -> gain, true);
  }

  /** Does the same for text. */
  public Part maximise(String gain) {
    return aim(() -> Parser.expression(gain, this), true);
  }

  /** Adds a constraint, under a name for its multipliers and for certificates. */
  public Part require(String constraint, Constraint condition) {
    return require(constraint, () -> condition);
  }

  /** Does the same for text such as {@code 0 <= output <= limit}. */
  public Part require(String constraint, String condition) {
    return require(constraint, () -> Parser.constraint(condition, this));
  }

  /**
   * Adds to an agent's part of a coupling. It may be convex where the coupling has no lower end,
   * and concave where it has no upper one.
   */
  public Part contribute(Total total, Expression part) {
    return contribute(total, () -> part);
  }

  /** Does the same for text. */
  public Part contribute(Total total, String part) {
    return contribute(total, () -> Parser.expression(part, this));
  }

  /** Returns the value of each of its variables, by name and in the order declared. */
  public Map<String, double[]> values(Result result) {
    Map<String, double[]> values = new LinkedHashMap<>();
    variables.forEach(one -> values.put(one.name(), model.reading(result).values(this, one)));
    return values;
  }

  /**
   * Returns μ for each entry of a comparison, such that adding one to its right side changes the
   * model's objective by −μ. In {@code lower <= x <= upper} that is one added to both ends.
   */
  public double[] multipliers(String constraint, Result result) {
    List<Label> labels = draft().rows.labels;
    Label label =
        labels.stream()
            .filter(one -> one.name().equals(constraint))
            .findFirst()
            .orElseThrow(
                () -> unknown("comparison", constraint, labels.stream().map(Label::name).toList()));
    return Arrays.copyOfRange(
        model.reading(result).multipliers(this), label.first(), label.first() + label.length());
  }

  /** Returns the same for all its comparisons, by the names of their entries: {@code ramps[3]}. */
  public Map<String, Double> multipliers(Result result) {
    double[] all = model.reading(result).multipliers(this);
    Map<String, Double> named = new LinkedHashMap<>();
    for (Label label : draft().rows.labels) {
      for (int entry = 0; entry < label.length(); entry++) {
        String key = label.entryName(entry);
        named.put(
            named.containsKey(key) ? key + " (row " + (named.size() + 1) + ")" : key,
            all[label.first() + entry]);
      }
    }
    return named;
  }

  boolean isShared() {
    return name.equals(SHARED);
  }

  String subject() {
    return isShared() ? "The shared part" : "Agent " + Place.quoted(name);
  }

  /** Returns what a name in a text stands for. An agent's own data prevail over shared data. */
  Expression find(String word) {
    Expression own = names.get(word);
    Expression common = isShared() ? null : model.shared().names.get(word);
    if (own != null && common != null && (own instanceof Variable || common instanceof Variable)) {
      throw new InvalidInputException(
          Place.quoted(word) + " is both a shared name and the agent's own. Rename one of them.");
    } else if (own != null) {
      return own;
    } else if (common != null) {
      return common;
    } else if (word.equals("inf")) {
      return Functions.constant(Double.POSITIVE_INFINITY);
    }
    List<String> known =
        Stream.concat(names.keySet().stream(), model.shared().names.keySet().stream())
            .distinct()
            .toList();
    throw new InvalidInputException(
        "No variable or data has this name. "
            + (known.isEmpty() ? "Declare it first." : Suggestions.insteadOf(word, known)));
  }

  /** Refuses one of this part's names in the statement of a part that cannot see it. */
  void requireVisible(String word, Evaluation evaluation) {
    Part user = evaluation.draft().part;
    if (!user.model.equals(model)) {
      throw new InvalidInputException(
          Place.quoted(word) + " belongs to another model. Declare it in this one.");
    } else if (!isShared() && !user.equals(this)) {
      throw new InvalidInputException(
          Place.quoted(word)
              + " is private to agent "
              + Place.quoted(name)
              + ". Declare it in the shared part, or tie the agents by a coupling.");
    }
  }

  /** Returns the statements with the present data. */
  Draft draft() {
    if (draft == null || revision != model.revision) {
      Draft fresh = new Draft(this);
      statements.forEach(statement -> run(statement, fresh));
      draft = fresh;
      revision = model.revision;
    }
    return draft;
  }

  private Part aim(Supplier<Expression> given, boolean maximised) {
    String what = maximised ? "maximise" : "minimise";
    model.requireSense(maximised, this);
    Expression cost = Refusal.naming(() -> subject() + ", " + what, given);
    state(new Statement(what, target -> target.cost.add(cost, maximised, target)));
    model.noteSense(maximised);
    return this;
  }

  private Part require(String constraint, Supplier<Constraint> given) {
    if (constraint.isBlank() || constraints.contains(constraint)) {
      throw refusal(
          "The name of the constraint "
              + Place.quoted(constraint)
              + " is blank or taken. Give each a name of its own.");
    }
    String what = "constraint " + Place.quoted(constraint);
    Constraint condition = Refusal.naming(() -> subject() + ", " + what, given);
    state(new Statement(what, target -> condition.addTo(target, constraint)));
    constraints.add(constraint);
    return this;
  }

  private Part contribute(Total total, Supplier<Expression> given) {
    if (isShared() || !total.model.equals(model)) {
      throw refusal(
          "Only the agents of its own model contribute to "
              + Place.quoted(total.name())
              + ". Give the contribution to one of them.");
    }
    String what = "contribution to " + Place.quoted(total.name());
    Expression part = Refusal.naming(() -> subject() + ", " + what, given);
    state(new Statement(what, target -> target.contribute(total.coupling(), part)));
    return this;
  }

  private void state(Statement statement) {
    Draft present = draft();
    draft = null; // A statement that fails leaves the draft half changed.
    model.changed();
    run(statement, present);
    draft = present;
    statements.add(statement);
  }

  private void run(Statement statement, Draft target) {
    Refusal.naming(
        () -> subject() + ", " + statement.what(),
        () -> {
          statement.addTo().accept(target);
          return target;
        });
  }

  private Expression declare(String data, Supplier<Affine> value) {
    requireNew(data);
    Data declared = new Data(this, data, checked(data, value));
    names.put(data, declared);
    return declared;
  }

  private Part change(String data, Supplier<Affine> value) {
    if (!(names.get(data) instanceof Data known)) {
      throw unknown(
          "data",
          data,
          names.keySet().stream().filter(key -> names.get(key) instanceof Data).toList());
    }
    known.value = checked(data, value);
    draft = null;
    model.changed();
    if (isShared()) {
      model.revise();
    }
    return this;
  }

  private Affine checked(String data, Supplier<Affine> value) {
    Affine made = Refusal.naming(() -> subject() + ", data " + Place.quoted(data), value);
    model.dataRows = Math.max(model.dataRows, made.length());
    return made;
  }

  private void requireNew(String word) {
    if (word.isBlank() || names.containsKey(word)) {
      throw refusal(
          "The name "
              + Place.quoted(word)
              + " is blank or taken. Give each variable and each item of data a name of its own.");
    }
  }

  private InvalidInputException unknown(String kind, String word, List<String> known) {
    return refusal(
        "There is no "
            + kind
            + " named "
            + Place.quoted(word)
            + ". "
            + (known.isEmpty() ? "Declare it first." : Suggestions.insteadOf(word, known)));
  }

  InvalidInputException refusal(String message) {
    return new InvalidInputException(subject() + ": " + message);
  }
}
