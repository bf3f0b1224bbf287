package org.dcadmm.io.internal.workbook;

/**
 * A cell as it is stored. Rows count from 1 and columns from 0.
 *
 * @param value the text of its value, or nothing
 * @param formula whether the value is a formula's result
 */
record Cell(int row, int column, String type, int style, String value, boolean formula) {
  boolean isNumber() {
    return (type.isEmpty() || type.equals("n")) && !value.isEmpty();
  }

  /** Only a formula of type str may have the empty text for its result. */
  boolean lacksResult() {
    return formula && value.isEmpty() && !type.equals("str") && !type.equals("inlineStr");
  }

  /** Returns whether this is what programs that cannot calculate save with a formula. */
  boolean couldBePlaceholder() {
    return value.isEmpty() || (!type.equals("s") && value.matches("0(\\.0*)?"));
  }
}
