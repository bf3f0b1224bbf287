package org.dcadmm.problems.internal.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.problems.internal.Cox;
import org.dcadmm.problems.internal.partition.Dealing;
import org.dcadmm.problems.internal.text.Limits;

/** What rows of survival data hold besides their times. */
public final class Survival {
  /** 1 for an event, and 0 for a censored row. */
  public final double[] events;

  /** Numbered from 0, without gaps. */
  private final int[] strata;

  Survival(double[] events, int[] strata) {
    this.events = events;
    this.strata = strata;
  }

  public static void requireEvents(List<Responses> all) {
    if (all.stream().allMatch(own -> own.events() == 0)) {
      throw new InvalidInputException(
          "No row has an event, so there is nothing to fit. Check the second argument of Surv.");
    }
  }

  /** Rows of one stratum are at risk together, so an agent gets whole strata. */
  public List<Agent> deal(int agents, Matrix features, Responses responses) {
    return Dealing.deal(
        Arrays.stream(strata).max().orElse(0) + 1,
        agents,
        (agent, from, to) -> agent.minimising(loss(features, responses, from, to)));
  }

  Cox loss(Matrix features, Responses responses) {
    return loss(features, responses, 0, Integer.MAX_VALUE);
  }

  private Cox loss(Matrix features, Responses responses, int from, int to) {
    int[] rows =
        IntStream.range(0, strata.length)
            .filter(r -> strata[r] >= from && strata[r] < to)
            .toArray();
    int p = features.columns();
    Limits.requireMemory(40L * rows.length * p, "Cox's model", InvalidInputException::new);
    double[] values = new double[Math.multiplyExact(rows.length, p)];
    for (int i = 0; i < rows.length; i++) {
      for (int k = features.rowStart(rows[i]); k < features.rowStart(rows[i] + 1); k++) {
        values[i * p + features.column(rows[i], k)] = features.values()[k];
      }
    }
    return new Cox(
        Matrix.dense(rows.length, p, values),
        Arrays.stream(rows).mapToDouble(r -> responses.labels[r]).toArray(),
        Arrays.stream(rows).mapToDouble(r -> events[r]).toArray(),
        Arrays.stream(rows).mapToDouble(r -> strata[r]).toArray(),
        Arrays.stream(rows).mapToDouble(responses::weight).toArray(),
        Arrays.stream(rows).mapToDouble(responses::offset).toArray());
  }
}
