package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.model.LinearRows.End;
import org.dcadmm.problems.model.LinearRows.Row;
import org.dcadmm.problems.model.LinearRows.Source;

/** Lays a draft out over a vector, and takes the solver's multipliers back to its constraints. */
final class Assembly {
  /** Adds what a set's normal is worth to the multipliers of the user's constraints. */
  private interface Credit {
    void add(double[] normal, double[] sums);
  }

  /** One addition, to an agent or else to the shared part. */
  private record Step(UnaryOperator<Agent> toAgent, UnaryOperator<Problem> toShared) {}

  final Layout layout;

  private final Draft draft;
  private final List<Step> steps = new ArrayList<>();

  /** One for each set, in the order added. */
  private final List<Credit> credits = new ArrayList<>();

  Assembly(Draft draft, Layout layout) {
    this.draft = draft;
    this.layout = layout;
    draft.cost.addTo(this, layout);
    addBounds();
    if (draft.part.isShared()) {
      addRowsAsBoxes();
    }
    for (Draft.Member member : draft.members) {
      within(member.source().name(), member.set(), member.image());
      credits.add(
          (normal, sums) ->
              member.source().credit(member.multiplier().applyAsDouble(normal), sums));
    }
  }

  void minimise(Objective term) {
    steps.add(new Step(agent -> agent.minimising(term), problem -> problem.minimising(term)));
  }

  void minimise(Objective term, Affine image) {
    if (layout.isWhole(image)) {
      minimise(term);
    } else {
      steps.add(
          new Step(
              agent -> agent.minimising(term, layout.matrix(image), image.offset),
              problem -> problem.minimising(term, layout.matrix(image), image.offset)));
    }
  }

  Agent addTo(Agent bare) {
    Agent agent = bare;
    for (Step step : steps) {
      agent = step.toAgent().apply(agent);
    }
    List<Row> rows = draft.rows.rows;
    if (!rows.isEmpty()) {
      agent =
          agent.subjectTo(
              Rows.between(
                      layout.matrix(draft.rows.coefficients.build()),
                      lowerEnds(rows),
                      upperEnds(rows))
                  .named(rows.stream().map(row -> row.source().name()).toList()));
    }
    for (Map.Entry<String, Affine> part : draft.contributions().entrySet()) {
      agent = agent.contributing(part.getKey(), layout.matrix(part.getValue()));
    }
    return agent;
  }

  Problem addTo(Problem bare) {
    Problem problem = bare;
    for (Step step : steps) {
      problem = step.toShared().apply(problem);
    }
    return problem;
  }

  /** Returns those of the user's constraints, which are NaN if the solver gave none that fit. */
  double[] multipliers(double[] ofRows, List<double[]> normals) {
    List<Row> rows = draft.part.isShared() ? List.of() : draft.rows.rows;
    double[] sums = new double[draft.rows.multipliers()];
    if (ofRows.length != rows.size() || normals.size() != credits.size()) {
      return Affine.filled(sums.length, Double.NaN);
    }
    IntStream.range(0, rows.size()).forEach(r -> rows.get(r).source().credit(ofRows[r], sums));
    IntStream.range(0, credits.size()).forEach(k -> credits.get(k).add(normals.get(k), sums));
    return sums;
  }

  /** Returns the name of the constraint that gives each column its lower, or its upper, bound. */
  Map<Integer, String> boundNames(boolean upper) {
    Map<Integer, String> names = new HashMap<>();
    (upper ? draft.rows.upperBounds : draft.rows.lowerBounds)
        .forEach((symbol, end) -> names.put(layout.column(symbol), end.source().name()));
    return names;
  }

  private void addBounds() {
    Map<Integer, End> lowers = draft.rows.lowerBounds;
    Map<Integer, End> uppers = draft.rows.upperBounds;
    if (lowers.isEmpty() && uppers.isEmpty()) {
      return;
    }
    double[] lower = Affine.filled(layout.size(), Double.NEGATIVE_INFINITY);
    double[] upper = Affine.filled(layout.size(), Double.POSITIVE_INFINITY);
    lowers.forEach((symbol, end) -> lower[layout.column(symbol)] = end.value());
    uppers.forEach((symbol, end) -> upper[layout.column(symbol)] = end.value());
    ConstraintSet box = Sets.box(lower, upper);
    steps.add(new Step(agent -> agent.within(box), problem -> problem.within(box)));
    credits.add(
        (normal, sums) -> {
          lowers.forEach(
              (symbol, end) ->
                  end.source().credit(Math.min(0, normal[layout.column(symbol)]), sums));
          uppers.forEach(
              (symbol, end) ->
                  end.source().credit(Math.max(0, normal[layout.column(symbol)]), sums));
        });
  }

  /** The shared part has no rows, so those of each constraint become a box on an image. */
  private void addRowsAsBoxes() {
    List<Row> all = draft.rows.rows;
    Affine coefficients = draft.rows.coefficients.build();
    for (int from = 0, to = 0; from < all.size(); from = to) {
      Source first = all.get(from).source();
      while (to < all.size() && all.get(to).source().label().name().equals(first.label().name())) {
        to++;
      }
      List<Row> rows = List.copyOf(all.subList(from, to));
      within(
          rows.size() == 1 ? first.name() : first.label().name(),
          Sets.box(lowerEnds(rows), upperEnds(rows)),
          coefficients.rows(IntStream.range(from, to).toArray()));
      credits.add(
          (normal, sums) ->
              IntStream.range(0, rows.size())
                  .forEach(r -> rows.get(r).source().credit(normal[r], sums)));
    }
  }

  private void within(String name, ConstraintSet set, Affine image) {
    steps.add(
        new Step(
            agent -> agent.within(name, set, layout.matrix(image), image.offset),
            problem -> problem.within(name, set, layout.matrix(image), image.offset)));
  }

  private static double[] lowerEnds(List<Row> rows) {
    return rows.stream().mapToDouble(Row::lower).toArray();
  }

  private static double[] upperEnds(List<Row> rows) {
    return rows.stream().mapToDouble(Row::upper).toArray();
  }
}
