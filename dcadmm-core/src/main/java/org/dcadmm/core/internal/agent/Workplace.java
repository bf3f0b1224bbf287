package org.dcadmm.core.internal.agent;

import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.stop.Scales;

/**
 * What an iteration works with.
 *
 * @param checkHalt throws {@link org.dcadmm.core.internal.engine.Halt} if a long solve should end
 */
public record Workplace(
    LocalModel model, Scales scales, Conversation talk, Plan plan, Runnable checkHalt) {}
