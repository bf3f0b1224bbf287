package org.dcadmm.problems.internal.readers;

import java.util.regex.Pattern;

/** The names of the variables that a model adds to those that its author declared. */
public final class AuxiliaryNames {
  private static final Pattern NAME = Pattern.compile("(?s)(.*\\.)?\\(auxiliary \\d+\\)");

  private AuxiliaryNames() {}

  /** Returns the name of a part's k-th, counted from 1. */
  public static String of(int k) {
    return "(auxiliary " + k + ")";
  }

  /** Returns whether this is such a name, with or without its agent's. */
  public static boolean matches(String name) {
    return name.endsWith(")") && NAME.matcher(name).matches();
  }
}
