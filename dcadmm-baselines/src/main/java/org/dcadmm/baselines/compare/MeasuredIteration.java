package org.dcadmm.baselines.compare;

/** What the {@link Observer} saw after one iteration. */
record MeasuredIteration(
    int number,
    long rounds,
    long numbersSent,
    long bitsSent,
    double cpuSeconds,
    double solutionResidual,
    double estimateResidual,
    double consensusResidual,
    double equalityResidual)
    implements MethodResult.Iteration {}
