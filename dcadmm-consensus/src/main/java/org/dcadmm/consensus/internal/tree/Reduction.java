package org.dcadmm.consensus.internal.tree;

/** A phase that ends with the result of an all-reduce. */
interface Reduction extends Phase {
  /** Returns the result, once the phase has finished. Do not change it. */
  double[] total();
}
