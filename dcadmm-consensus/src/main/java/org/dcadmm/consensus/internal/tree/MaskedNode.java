package org.dcadmm.consensus.internal.tree;

import java.util.Objects;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * A node of {@code masked}. Public keys are flooded with the links in the first exchange. It saves
 * nothing, so a restored node agrees new keys.
 */
public final class MaskedNode extends ExactNode {
  private static final int MIN_AGENTS = 3;

  private final TopologyCache cache;
  private @Nullable KeyExchange keys;
  private @Nullable Masks masks;
  private @Nullable Plan plan;

  public MaskedNode(NodeContext context, TopologyCache cache) {
    super(context);
    this.cache = cache;
    if (context.agents() < MIN_AGENTS) {
      throw new InvalidInputException(
          ("The consensus 'masked' needs at least %d agents, but has %d: with fewer, a total shows"
                  + " each agent's terms. Add agents, or use 'tree', which hides nothing.")
              .formatted(MIN_AGENTS, context.agents()));
    }
    if (context.agents() > FixedPoint.MAX_TERMS) {
      throw new InvalidInputException(
          ("The consensus 'masked' takes at most %d agents, but has %d. Use fewer agents, or"
                  + " 'tree', which hides nothing.")
              .formatted(FixedPoint.MAX_TERMS, context.agents()));
    }
  }

  @Override
  @Nullable Phase setUp(Terms terms) {
    if (masks != null) {
      return null;
    }
    keys = new KeyExchange();
    return new LinkFlood(context, cache, keys.publicKey());
  }

  @Override
  double @Nullable [] completeSetUp(Phase setUp, Terms terms) {
    var flood = (LinkFlood) setUp;
    plan = Plan.of(context, flood.topology());
    masks = Objects.requireNonNull(keys).masks(context.index(), flood.attachments());
    keys = null;
    return null;
  }

  @Override
  Reduction reduction(Terms terms) {
    return Objects.requireNonNull(plan).reduction(Objects.requireNonNull(masks).mask(terms));
  }

  @Override
  double[] decode(double[] total, Terms terms) {
    return Masks.unmask(total, terms);
  }
}
