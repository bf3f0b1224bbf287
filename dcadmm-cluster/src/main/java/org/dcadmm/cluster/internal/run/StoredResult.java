package org.dcadmm.cluster.internal.run;

import java.util.List;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.agent.Ending;
import org.dcadmm.core.internal.agent.Plan;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.run.Outcome;
import org.dcadmm.core.internal.run.Verdict;
import org.dcadmm.core.internal.stop.Residuals;

/** A host's result as bytes, for a host that restarts and for a process that started several. */
public final class StoredResult {
  private StoredResult() {}

  /** Keeps conflicts as the agents gave them, so that those of several hosts can be added up. */
  public static byte[] encode(Result result) {
    WarmStart start = result.warmStart();
    return new Encoder(1024)
        .constant(result.status())
        .numbers(result.x())
        .numbers(
            result.primalResidual(),
            result.dualResidual(),
            result.dualityGap(),
            result.disagreement(),
            result.objective(),
            result.seconds())
        .list(
            ((Outcome) result).ending().conflicts(),
            (out, one) -> out.text(one.agent()).text(one.constraint()).numbers(one.multiplier()))
        .numbers(result.certificate().flatMap(Certificate::direction).orElse(new double[0]))
        .text(result.message())
        .map(result.multipliers(), Encoder::numbers)
        .int32(result.iterations())
        .int64(result.rounds())
        .int64(result.messages())
        .int64(result.numbersSent())
        .list(
            result.guarantees(),
            (out, one) ->
                out.text(one.name()).text(one.subject()).constant(one.verdict()).text(one.detail()))
        .int32(result.settings().diameter().orElse(0))
        .int64(result.settings().maxRoundsPerAverage().orElse(1))
        .numbers(start.x())
        .map(start.common(), Encoder::numbers)
        .map(start.agents(), (out, own) -> out.map(own, Encoder::numbers))
        .toBytes();
  }

  /** Reads the result of a run that had these variables and was given these settings. */
  public static Outcome decode(byte[] bytes, List<String> variables, Settings given) {
    Decoder in = new Decoder(bytes);
    Status status = in.constant(Status.class);
    double[] x = in.numbers();
    double[] figures = in.numbers();
    Residuals residuals = new Residuals(figures[0], figures[1], figures[2], figures[3], figures[4]);
    List<Certificate.Conflict> conflicts =
        in.list(one -> new Certificate.Conflict(one.text(), one.text(), one.numbers()[0]));
    return new Outcome(
        new Ending(status, x, residuals, conflicts, in.numbers()),
        in.text(),
        variables,
        residuals.objective(),
        in.map(Decoder::numbers),
        new double[0],
        Verdict.merged(conflicts),
        in.int32(),
        new Traffic(in.int64(), in.int64(), in.int64()),
        figures[5],
        in.list(
            one ->
                new Guarantee(
                    one.text(), one.text(), one.constant(Guarantee.Verdict.class), one.text())),
        Plan.of(given, 1, in.int32()).settings().withMaxRoundsPerAverage(in.int64()),
        WarmStart.of(
            in.numbers(), in.map(Decoder::numbers), in.map(own -> own.map(Decoder::numbers))));
  }
}
