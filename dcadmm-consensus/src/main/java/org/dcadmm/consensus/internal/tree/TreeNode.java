package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.Objects;
import org.dcadmm.api.KeyedTerms;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * A node of {@code tree}, which learns the links in its first exchange.
 *
 * <p>Up to 256 agents learn them by a {@link LinkFlood}, on which the values ride if it then costs
 * at most about 12 million numbers. More learn them by a {@link LinkGather}.
 */
public final class TreeNode extends ExactNode {
  /** The most numbers that may be spent on flooding the first exchange's terms with the links. */
  private static final double FLOOD_BUDGET = 12e6;

  private final TopologyCache cache;
  private @Nullable Plan plan;

  public TreeNode(NodeContext context, TopologyCache cache) {
    super(context);
    this.cache = cache;
  }

  @Override
  @Nullable Phase setUp(Terms terms) {
    if (plan != null) {
      return null;
    }
    if (context.agents() > LinkFlood.MAX_AGENTS) {
      return new LinkGather(context);
    }
    // Each agent judges by its own degree. If any withholds its terms, all see that.
    double links = (double) context.agents() * context.outDegree();
    double repeats = context.synchronous() ? 1 : context.diameter();
    double cost = links * context.agents() * terms.values().length * repeats;
    return new LinkFlood(context, cache, cost <= FLOOD_BUDGET ? terms.values() : new double[0]);
  }

  @Override
  double @Nullable [] completeSetUp(Phase setUp, Terms terms) {
    if (!(setUp instanceof LinkFlood flood)) {
      plan = new Plan(context, ((LinkGather) setUp).role());
      return null;
    }
    plan = Plan.of(context, flood.topology());
    double[][] values = flood.attachments();
    return Arrays.stream(values).allMatch(value -> value.length == terms.values().length)
        ? flood.topology().reduce(terms, values)
        : null;
  }

  @Override
  Reduction reduction(Terms terms) {
    return Objects.requireNonNull(plan).reduction(terms);
  }

  @Override
  public void reduceByKey(KeyedTerms terms) {
    begin(Objects.requireNonNull(plan).reduction(terms));
  }

  @Override
  public boolean isRoot() {
    return plan != null && plan.isRoot();
  }

  @Override
  public double[] save() {
    return plan == null ? new double[0] : plan.save();
  }

  @Override
  public void restore(double[] state) {
    plan = state.length == 0 ? null : Plan.restore(context, state);
  }
}
