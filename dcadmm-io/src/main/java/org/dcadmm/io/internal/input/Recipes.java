package org.dcadmm.io.internal.input;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.problems.internal.readers.Provided;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.Site;

/** How each term and set of a problem was made, so that it can be written to a problem file. */
public final class Recipes {
  /** A type's name and its parameters, whose values are of the kinds that providers take. */
  record Recipe(String type, Map<String, ?> values) {}

  private final IdentityHashMap<Object, Recipe> known = new IdentityHashMap<>();
  private boolean recording;
  private Optional<ModelFile> model = Optional.empty();

  /** Begins to take notes. They hold on to data, so a plain solve takes none. */
  public Recipes record() {
    recording = true;
    return this;
  }

  /** Notes a file of expressions, which is written as it stands and not part by part. */
  void note(ModelFile file) {
    model = Optional.of(file).filter(unused -> recording);
  }

  Optional<ModelFile> model() {
    return model;
  }

  /** Notes what a provider made, and returns it. */
  <T> T note(T part, String type, Map<String, ?> values) {
    if (recording) {
      known.put(part, new Recipe(type, values));
    }
    return part;
  }

  /**
   * Notes the losses of a data set that was dealt in contiguous blocks, and returns the problem.
   */
  public Problem note(Problem dealt, DataSet data, DataSet.Fit fit) {
    if (recording) {
      note(dealt.agents(), ReaderAccess.get().codedFor(data, fit), data.model(fit).fit());
    }
    return dealt;
  }

  /** Notes the losses of a problem with an agent for each site, and returns it. */
  public Problem note(Problem problem, LinearModel model, List<Site> sites) {
    for (int i = 0; recording && i < sites.size(); i++) {
      DataSet rows = ReaderAccess.get().encode(model, sites.get(i));
      note(problem.agents().subList(i, i + 1), rows, model.fit());
    }
    return problem;
  }

  private void note(List<Agent> holders, DataSet data, DataSet.Fit fit) {
    if (fit.loss() == Loss.COX) {
      holders.stream()
          .flatMap(agent -> agent.objectives().stream())
          .forEach(loss -> note(loss, "cox", ReaderAccess.get().coxParameters(loss)));
      return;
    }
    boolean classifies = fit.loss().classifies();
    String type =
        fit.loss() == Loss.SQUARES ? "least-squares" : fit.loss().name().toLowerCase(Locale.ROOT);
    Map<String, double[]> vectors = new HashMap<>();
    vectors.put(
        classifies || fit.loss() == Loss.POISSON ? "y" : "b",
        classifies ? signs(data.labels()) : data.labels());
    data.weights().ifPresent(weights -> vectors.put("weights", weights));
    data.offset().ifPresent(offset -> vectors.put("offset", offset));
    boolean shares = ReaderAccess.get().hasShares(data, fit.loss());
    int rows = data.features().rows();
    for (int i = 0, from = 0; from < rows; i++) {
      int to = from + rows / holders.size() + (i < rows % holders.size() ? 1 : 0);
      Matrix block = data.features().slice(from, to);
      Map<String, Object> values = new HashMap<>();
      values.put("A", fit.intercept() ? Storage.withOnes(block) : block);
      for (Map.Entry<String, double[]> vector : vectors.entrySet()) {
        values.put(vector.getKey(), Arrays.copyOfRange(vector.getValue(), from, to));
      }
      if (shares) {
        splitShares(values, Arrays.copyOfRange(data.labels(), from, to));
      }
      note(holders.get(i).objectives().get(0), type, values);
      from = to;
    }
  }

  /** Writes each row twice: for its successes, and for its failures. */
  private static void splitShares(Map<String, Object> values, double[] shares) {
    Matrix a = (Matrix) Objects.requireNonNull(values.get("A"));
    double[] trials = (double[]) Objects.requireNonNull(values.get("weights"));
    Matrix.Builder twice = Matrix.builder(2 * a.rows(), a.columns());
    for (int r = 0; r < 2 * a.rows(); r++) {
      for (int k = a.rowStart(r / 2); k < a.rowStart(r / 2 + 1); k++) {
        twice.add(r, a.column(r / 2, k), a.values()[k]);
      }
    }
    values.put("A", twice.build());
    values.put("y", vector(2 * a.rows(), r -> r % 2 == 0 ? 1 : -1));
    values.put(
        "weights",
        vector(
            2 * a.rows(), r -> trials[r / 2] * (r % 2 == 0 ? shares[r / 2] : 1 - shares[r / 2])));
    if (values.get("offset") instanceof double[] offset) {
      values.put("offset", vector(2 * a.rows(), r -> offset[r / 2]));
    }
  }

  /** Refuses a problem that has a part of unknown making, before anything is written. */
  public void requireWritable(Problem problem) {
    if (model.isPresent()) {
      return;
    }
    problem.sharedObjectives().forEach(this::of);
    problem.sharedSets().forEach(this::of);
    for (Agent agent : problem.agents()) {
      agent.objectives().forEach(this::of);
      agent.sets().forEach(set -> of(set instanceof ImageSet image ? image.set : set));
    }
  }

  /** The terms that the readers make without a provider say themselves what they are. */
  Recipe of(Objective term) {
    return Optional.ofNullable(known.get(term))
        .or(() -> term.l1Weights().map(weights -> new Recipe("l1", Map.of("weight", weights))))
        .or(
            () ->
                term.quadratic()
                    .map(
                        form ->
                            new Recipe(
                                "quadratic",
                                Map.of(
                                    "P", form.matrix(), "q", form.linear(), "r", form.constant()))))
        .orElseThrow(() -> unwritable(term));
  }

  Recipe of(ConstraintSet set) {
    return Optional.ofNullable(known.get(set))
        .or(
            () ->
                set instanceof Provided own
                    ? own.recipe().map(made -> new Recipe(made.getKey(), made.getValue()))
                    : Optional.empty())
        .or(
            () ->
                set.bounds()
                    .map(
                        box ->
                            new Recipe(
                                "box",
                                Map.of(
                                    "lower",
                                    vector(set.dimension(), box::lower),
                                    "upper",
                                    vector(set.dimension(), box::upper)))))
        .orElseThrow(() -> unwritable(set));
  }

  private static double[] vector(int size, IntToDoubleFunction entry) {
    return IntStream.range(0, size).mapToDouble(entry).toArray();
  }

  /** Of two classes the smaller is −1. Labels of one class are already −1 or 1. */
  private static double[] signs(double[] labels) {
    double least = Arrays.stream(labels).min().orElseThrow();
    return Arrays.stream(labels).allMatch(label -> label == least)
        ? labels
        : Arrays.stream(labels).map(label -> label == least ? -1 : 1).toArray();
  }

  private static InvalidInputException unwritable(Object part) {
    return new InvalidInputException(
        "A part of the class "
            + part.getClass().getName()
            + " cannot be written to a problem file, since its parameters are unknown. State it in a problem file, or use only quadratic and l1 terms, rows and boxes.");
  }
}
