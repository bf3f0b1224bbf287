package org.dcadmm.cli;

/**
 * Turns on the Vector API in a running JVM.
 *
 * <p>With {@code --add-modules} the JVM prints a warning that no flag silences, and gives up its
 * archived module graph, which slows every start. So this loads the module as the JDK loads its own
 * optional ones, through an internal class that the jar's manifest exports to us. Where that fails,
 * the kernels use plain loops.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** Returns whether the module is now available. Call this before any kernel is used. */
  static boolean load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException unavailable) {
      return false;
    }
  }
}
