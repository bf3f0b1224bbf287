package org.dcadmm.core.internal.model;

public final class Tuning {
  public static double get(String key, double usual) {
    String value = System.getProperty(key);
    return value == null ? usual : Double.parseDouble(value);
  }
}
