package org.dcadmm.api;

/** Makes an {@link Objective} available by name. */
public interface ObjectiveProvider extends Provider<Objective> {}
