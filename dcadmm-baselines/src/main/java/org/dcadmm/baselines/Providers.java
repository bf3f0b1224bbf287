package org.dcadmm.baselines;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.core.method.Method;

/** The ten rivals by name, with what each needs and the steps of the paper's Table I. */
public final class Providers {
  private static final List<Need> UNCONSTRAINED =
      List.of(Need.NO_ROWS, Need.NO_SHARED_SETS, Need.NO_PRIVATE_SETS);

  private Providers() {}

  private static List<Need> unconstrainedAnd(Need... more) {
    return Stream.concat(Arrays.stream(more), UNCONSTRAINED.stream()).toList();
  }

  /** {@code cda1}. */
  public static final class Cda1 extends RivalProvider {
    private static final double STEP = 0.01;

    public Cda1() {
      super(
          "cda1",
          "Projected primal-dual steps for equalities and sets (Liu, Yang and Hong).",
          List.of(Need.UNDIRECTED, Need.EQUALITIES),
          step(STEP),
          Parameter.optional(
              "kinks",
              Parameter.Kind.TEXT,
              "how to treat an l1 term: subgradient (the default, as in the paper) or prox"));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      String kinks = arguments.has("kinks") ? arguments.text("kinks") : "subgradient";
      if (!List.of("subgradient", "prox").contains(kinks)) {
        throw new InvalidInputException("'kinks' is '" + kinks + "'. Give subgradient or prox.");
      }
      return method(context -> new Cda1Peer(context, step, kinks.equals("prox")), step, kinks);
    }

    @Override
    public Optional<Tuning> tuning() {
      return Optional.of(new Tuning("step", STEP, List.of("kinks=prox", "kinks=subgradient")));
    }
  }

  /** {@code cda2}. */
  public static final class Cda2 extends RivalProvider {
    private static final double STEP = 1;
    private static final double DECAY = 1.2;

    public Cda2() {
      super(
          "cda2",
          "Penalty primal-dual subgradient steps for any constraints (Zhu and Martínez).",
          List.of(Need.UNDIRECTED),
          step(STEP),
          decay(DECAY));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      double decay = decay(arguments, DECAY);
      return method(context -> new Cda2Peer(context, step, decay), step, decay);
    }

    @Override
    public Optional<Tuning> tuning() {
      return Optional.of(new Tuning("step", 0.1, List.of("decay=1.2", "decay=1")));
    }
  }

  /** {@code extra-push}. */
  public static final class ExtraPush extends RivalProvider {
    private static final double STEP = 0.0009;

    public ExtraPush() {
      super("extra-push", "EXTRA with push-sum (Zeng and Yin).", UNCONSTRAINED, step(STEP));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      return method(context -> new ExtraPushPeer(context, step, false), step);
    }
  }

  /** {@code pg-extra-push}. */
  public static final class PgExtraPush extends RivalProvider {
    public PgExtraPush() {
      super(
          "pg-extra-push",
          "ExtraPush with a prox for kinks and shared sets (Zeng, He and Wang).",
          List.of(Need.NO_ROWS, Need.NO_PRIVATE_SETS),
          Parameter.required("step", Parameter.Kind.NUMBER, "the step α"));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = positive("step", arguments.number("step"));
      return method(context -> new ExtraPushPeer(context, step, true), step);
    }
  }

  /** {@code push-pull}. */
  public static final class PushPull extends RivalProvider {
    private static final double STEP = 0.05;

    public PushPull() {
      super(
          "push-pull",
          "Gradient tracking that pulls estimates and pushes gradients (Pu, Shi, Xu and Nedić).",
          UNCONSTRAINED,
          step(STEP));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      return method(context -> new PushPullPeer(context, step), step);
    }
  }

  /** {@code push-diging}. */
  public static final class PushDiging extends RivalProvider {
    private static final double STEP = 0.001;

    public PushDiging() {
      super(
          "push-diging",
          "Gradient tracking with push-sum (Nedić, Olshevsky and Shi).",
          UNCONSTRAINED,
          step(STEP));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      return method(context -> new PushDigingPeer(context, step), step);
    }
  }

  /** {@code subgradient-push}. */
  public static final class SubgradientPush extends RivalProvider {
    private static final double STEP = 0.005;

    public SubgradientPush() {
      super(
          "subgradient-push",
          "Subgradient steps with push-sum (Nedić and Olshevsky).",
          UNCONSTRAINED,
          step(STEP),
          decay(0));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      double decay = decay(arguments, 0);
      return method(context -> new SubgradientPushPeer(context, step, decay), step, decay);
    }

    @Override
    public Optional<Tuning> tuning() {
      return Optional.of(new Tuning("step", 0.01, List.of("decay=0.5", "decay=0")));
    }
  }

  /** {@code fdgd}. */
  public static final class Fdgd extends RivalProvider {
    private static final double STEP = 0.01;

    public Fdgd() {
      super(
          "fdgd",
          "Nesterov steps with more and more mixing (Jakovetić, Xavier and Moura).",
          unconstrainedAnd(Need.UNDIRECTED, Need.SMOOTH, Need.KNOWN_SPECTRUM),
          step(STEP));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      return method(context -> new FdgdPeer(context, step), step);
    }
  }

  /** {@code near-dgd}. */
  public static final class NearDgd extends RivalProvider {
    private static final double STEP = 0.01;

    public NearDgd() {
      super(
          "near-dgd",
          "NEAR-DGD+: gradient step k, then k rounds (Berahas, Bollapragada, Keskar and Wei).",
          unconstrainedAnd(Need.UNDIRECTED, Need.SMOOTH),
          step(STEP));
    }

    @Override
    public Method create(Arguments arguments) {
      double step = step(arguments, STEP);
      return method(context -> new NearDgdPeer(context, step), step);
    }
  }

  /** {@code decentralised-admm}. */
  public static final class DecentralisedAdmm extends RivalProvider {
    public DecentralisedAdmm() {
      super(
          "decentralised-admm",
          "ADMM on the edges, one round an iteration (Shi, Ling, Yuan, Wu and Yin).",
          List.of(Need.UNDIRECTED, Need.NEIGHBOURS),
          Parameter.required("penalty", Parameter.Kind.NUMBER, "the penalty c on each edge"));
    }

    @Override
    public Method create(Arguments arguments) {
      double penalty = positive("penalty", arguments.number("penalty"));
      return method(context -> new AdmmPeer(context, penalty), penalty);
    }

    @Override
    public Optional<Tuning> tuning() {
      return Optional.of(new Tuning("penalty", 1, List.of()));
    }
  }
}
