package org.dcadmm.cluster.internal.run;

import java.util.List;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.model.NewtonStatistics;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.runtime.Answer;
import org.dcadmm.core.internal.runtime.Effort;
import org.dcadmm.core.internal.runtime.Multipliers;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.runtime.SolveResult;

/** A host's result as bytes, for a host that restarts and for a process that started several. */
public final class StoredResult {
  private StoredResult() {}

  /** Keeps conflicts as the agents gave them, so that those of several hosts can be added up. */
  public static byte[] encode(Result given) {
    SolveResult result = (SolveResult) given;
    Answer answer = result.answer();
    Residuals residuals = answer.residuals();
    WarmStart start = result.warmStart();
    return new Encoder(1024)
        .constant(answer.status())
        .text(answer.message())
        .numbers(answer.x())
        .numbers(answer.objective())
        .numbers(residuals.primal())
        .numbers(residuals.dual())
        .numbers(residuals.gap())
        .numbers(residuals.disagreement())
        .numbers(residuals.objective())
        .list(
            answer.conflicts(),
            (out, one) -> out.text(one.agent()).text(one.constraint()).numbers(one.multiplier()))
        .numbers(answer.ray())
        .list(
            answer.fit().stream().toList(),
            (out, fit) ->
                out.int64(fit.samples())
                    .numbers(fit.variances().orElse(new double[0]))
                    .list(fit.aliased(), Encoder::int32)
                    .list(fit.diverging(), Encoder::int32))
        .int32(answer.halted() ? 1 : 0)
        .map(result.multipliers(), Encoder::numbers)
        .map(result.couplingMultipliers(), Encoder::numbers)
        .map(result.setMultipliers(), (out, sets) -> out.list(sets, Encoder::numbers))
        .list(result.sharedSetMultipliers(), Encoder::numbers)
        .constant(result.method())
        .text(result.methodReason())
        .int32(result.sharedVariables())
        .int32(result.iterations())
        .one(result.effort().traffic(), TrafficCodec::write)
        .map(result.numbersByLink(), (out, links) -> out.map(links, Encoder::int64))
        .numbers(result.seconds())
        .list(
            result.guarantees(),
            (out, one) ->
                out.text(one.name()).text(one.subject()).constant(one.verdict()).text(one.detail()))
        .constant(result.settings().profile())
        .text(result.settings().consensus().map(ConsensusStrategy::name).orElse(""))
        .int32(result.settings().diameter().orElse(0))
        .int64(result.settings().maxRoundsPerAverage().orElse(1))
        .numbers(start.x())
        .map(start.common(), Encoder::numbers)
        .map(start.agents(), (out, own) -> out.map(own, Encoder::numbers))
        .toBytes();
  }

  /** Reads the result of a run that had these variables and was given these settings. */
  public static SolveResult decode(byte[] bytes, List<String> variables, Settings given) {
    Decoder in = new Decoder(bytes);
    Answer answer =
        new Answer(
            in.constant(Status.class),
            in.text(),
            in.numbers(),
            in.numbers()[0],
            new Residuals(
                in.numbers()[0],
                in.numbers()[0],
                in.numbers()[0],
                in.numbers()[0],
                in.numbers()[0]),
            in.list(one -> new Certificate.Conflict(one.text(), one.text(), one.numbers()[0])),
            in.numbers(),
            new double[0],
            in
                .<FitStatistics>list(
                    one ->
                        new NewtonStatistics(
                            one.int64(),
                            one.numbers(),
                            one.list(Decoder::int32),
                            one.list(Decoder::int32)))
                .stream()
                .findFirst(),
            in.int32() != 0);
    return new SolveResult(
        answer,
        variables,
        new Multipliers(
            in.map(Decoder::numbers),
            in.map(Decoder::numbers),
            in.map(sets -> sets.list(Decoder::numbers)),
            in.list(Decoder::numbers)),
        new Effort(
            in.constant(Profile.class),
            in.text(),
            in.int32(),
            in.int32(),
            TrafficCodec.read(in),
            in.map(links -> links.map(Decoder::int64)),
            in.numbers()[0]),
        in.list(
            one ->
                new Guarantee(
                    one.text(), one.text(), one.constant(Guarantee.Verdict.class), one.text())),
        Plan.of(resumed(given, in.constant(Profile.class), in.text()), 1, in.int32())
            .settings()
            .withMaxRoundsPerAverage(in.int64()),
        WarmStart.of(
            in.numbers(), in.map(Decoder::numbers), in.map(own -> own.map(Decoder::numbers))));
  }

  /** A run that resumed may have had its checkpoint's profile and strategy, not the defaults. */
  private static Settings resumed(Settings given, Profile profile, String strategy) {
    Settings settings = given.withProfile(profile);
    return given.consensus().isPresent() || strategy.isEmpty()
        ? settings
        : settings.withConsensus(Collectives.named(strategy));
  }
}
