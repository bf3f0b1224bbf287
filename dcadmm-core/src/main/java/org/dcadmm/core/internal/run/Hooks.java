package org.dcadmm.core.internal.run;

import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.core.Progress;
import org.dcadmm.core.WarmStart;
import org.jspecify.annotations.Nullable;

/** What a caller has attached to a solver, beside its settings. */
public record Hooks(
    @Nullable Consumer<Progress> listener,
    BooleanSupplier cancelled,
    @Nullable WarmStart warmStart,
    @Nullable Path checkpoints) {}
