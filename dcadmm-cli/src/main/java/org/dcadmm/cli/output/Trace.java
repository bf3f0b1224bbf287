package org.dcadmm.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.dcadmm.core.Progress;

/** Writes one CSV row for each iteration. */
public final class Trace implements Consumer<Progress> {
  /** The answer gets columns of its own only if it has at most this many variables. */
  public static final int MAX_VARIABLES = 100;

  private static final String HEADER =
      "iteration,objective,primalResidual,dualResidual,consensusTolerance,rounds,numbersSent,seconds,bitsSent";

  private final Writer writer;
  private final DoubleUnaryOperator inOwnSense;
  private final boolean withAnswer;

  /** Writes the header. {@code inOwnSense} turns a cost into the file's objective. */
  public Trace(Writer writer, List<String> variables, DoubleUnaryOperator inOwnSense) {
    this.writer = writer;
    this.inOwnSense = inOwnSense;
    this.withAnswer = variables.size() <= MAX_VARIABLES;
    StringJoiner header = new StringJoiner(",", "", "\n").add(HEADER);
    if (withAnswer) {
      variables.forEach(name -> header.add(Csv.text(name)));
    }
    write(header);
  }

  @Override
  public void accept(Progress progress) {
    StringJoiner row =
        new StringJoiner(",", "", "\n")
            .add(Integer.toString(progress.iteration()))
            .add(Csv.number(inOwnSense.applyAsDouble(progress.objective())))
            .add(Csv.number(progress.primalResidual()))
            .add(Csv.number(progress.dualResidual()))
            .add(Csv.number(progress.consensusTolerance()))
            .add(Long.toString(progress.rounds()))
            .add(Long.toString(progress.numbersSent()))
            .add(Csv.number(progress.seconds()))
            .add(Long.toString(progress.bitsSent()));
    if (withAnswer) {
      Arrays.stream(progress.x()).forEach(value -> row.add(Csv.number(value)));
    }
    write(row);
  }

  private void write(StringJoiner row) {
    try {
      writer.write(row.toString());
    } catch (IOException e) {
      throw new UncheckedIOException("The trace cannot be written: " + e.getMessage(), e);
    }
  }
}
