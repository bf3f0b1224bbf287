package org.dcadmm.api;

/** Makes a {@link ConstraintSet} available by name. */
public interface ConstraintSetProvider extends Provider<ConstraintSet> {}
