package org.dcadmm.problems.internal.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The formats that are not read, so that a refusal can name one and not take it for a table. */
public final class ForeignFormats {
  /**
   * A format.
   *
   * @param extensions with a bar between them
   * @param sign a regular expression for what its files begin with, or nothing
   */
  private record Foreign(String extensions, String sign, String name, String wayOut) {
    boolean names(String file) {
      return !extensions.isEmpty()
          && Words.lower(file).matches("(?s).*\\.(?:" + extensions + ")(?:\\.gz)?");
    }

    boolean shows(String head, int flags) {
      return !sign.isEmpty() && Pattern.compile(sign, flags).matcher(head).find();
    }

    String fault() {
      return name + ", which dcadmm does not read. " + wayOut;
    }
  }

  private static final String AS_MPS =
      "If it is a linear or quadratic program, export it as MPS or CPLEX LP.";
  private static final String AS_PROBLEM =
      "State it in a problem file, or export a linear or quadratic program as MPS.";
  private static final String AS_CSV = "Save the table as CSV.";

  private static final List<Foreign> TEXT =
      List.of(
          new Foreign("nl", "\\A[gb]\\d+( +\\d+)+\\s+# problem", "an AMPL .nl file", AS_MPS),
          new Foreign(
              "gms",
              "(?s)^(\\w+ )?variables?\\s.*^equations?\\s|^\\$(title|ontext)\\b",
              "a GAMS model",
              AS_MPS),
          new Foreign(
              "mod|ampl|gmpl", "^(var|param) \\w+.*;", "an AMPL, MathProg or OPL model", AS_MPS),
          new Foreign(
              "",
              "^(max|min)[a-z]* *:.*;|\\A/\\* ",
              "a model in lp_solve's LP format",
              "Convert it with lp_solve -parse -wfmps."),
          new Foreign("zpl", "", "a ZIMPL model", AS_MPS),
          new Foreign("lng|lg4|ltx", "", "a LINGO or LINDO model", AS_MPS),
          new Foreign("mzn|fzn", "", "a MiniZinc model", AS_MPS),
          new Foreign("osil", "<osil\\b", "an OSiL model", AS_MPS),
          new Foreign("qplib", "", "a QPLIB file", AS_MPS),
          new Foreign("cip", "", "a SCIP model", AS_MPS),
          new Foreign(
              "opb|wcnf|cnf",
              "^p w?cnf \\d",
              "a problem in Boolean variables",
              "Only continuous variables are solved for."),
          new Foreign("mof\\.json", "", "a MathOptFormat model", AS_MPS),
          new Foreign("ptf|jtask|opf", "", "a MOSEK task", AS_PROBLEM),
          new Foreign(
              "rawx",
              "\\A0, *[\\d.]+,.*PSS.{0,4}E",
              "a PSS/E case",
              "Convert it with MATPOWER's psse2mpc."),
          new Foreign("arff", "^@relation\\b", "a Weka ARFF file", AS_CSV),
          new Foreign("jsonl|ndjson", "", "a file of JSON lines", AS_CSV),
          new Foreign("html?", "\\A<(!doctype html|html|table)\\b", "a web page", AS_CSV),
          new Foreign(
              "fods",
              "urn:schemas-microsoft-com:office:spreadsheet",
              "a spreadsheet in plain XML",
              AS_CSV));

  /** An extension counts for these only if the file is no text. */
  private static final List<Foreign> BINARY =
      List.of(
          new Foreign(
              "mat",
              "\\AMATLAB \\d\\.\\d MAT",
              "a binary MATLAB file",
              "Save it as text: a case with savecase('case.m', mpc), and a matrix with writematrix."),
          new Foreign(
              "gdx",
              "\\A.{0,24}GAMSGDX",
              "a GAMS GDX file",
              "Export its data with gdxdump, or its model as MPS."),
          new Foreign("dta", "\\A<stata_dta>", "a Stata data set", AS_CSV),
          new Foreign(
              "zsav|sav",
              "\\A\\$FL[23]",
              "an SPSS data set or a CPLEX SAV file",
              "Save a table as CSV, and a program as MPS."),
          new Foreign("sas7bdat|xpt", "\\AHEADER RECORD\\*{7}", "a SAS data set", AS_CSV),
          new Foreign(
              "rds|rda|rdata",
              "\\A(RD[XA][23]\\n|X\\n\\x00)",
              "a file of R objects",
              "Save the table with write.csv."),
          new Foreign("parquet", "\\APAR1\\x15", "a Parquet file", AS_CSV),
          new Foreign("feather|arrow", "\\AARROW1\\x00", "an Arrow file", AS_CSV),
          new Foreign(
              "np[yz]", "\\A\\x93NUMPY", "a NumPy file", "Save the array with numpy.savetxt."),
          new Foreign("h5|hdf5?|jld2?|nc", "\\A\\x89HDF", "an HDF5 or NetCDF file", AS_CSV),
          new Foreign("pkl|pickle", "", "a Python pickle", AS_CSV),
          new Foreign("sqlite3?", "\\ASQLite format 3\\x00", "an SQLite database", AS_CSV),
          new Foreign(
              "xls|xlsb|ods|numbers",
              "",
              "a spreadsheet in another format than .xlsx",
              "Save it as .xlsx, or the sheet as CSV."),
          new Foreign("", "\\A%PDF-", "a PDF document", AS_CSV));

  private ForeignFormats() {}

  /** Says what a file is and what to do, by the extension of a format that is text. */
  public static Optional<String> byName(String file) {
    return TEXT.stream().filter(one -> one.names(file)).findFirst().map(Foreign::fault);
  }

  /** Says the same by a file's first lines. */
  public static Optional<String> byLines(String head) {
    return TEXT.stream()
        .filter(one -> one.shows(head, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE))
        .findFirst()
        .map(Foreign::fault);
  }

  /** Says the same by a file's first bytes, given as one character each. */
  static Optional<String> byBytes(String file, String head) {
    boolean binary =
        !head.startsWith("\377\376")
            && !head.startsWith("\376\377")
            && head.chars().anyMatch(c -> c < '\t');
    // Plain text is asked about often, and needs no more than a look at its first bytes.
    if (!binary
        && Stream.of("MATLAB", "<stata", "$FL", "HEADER R", "RD", "%PDF")
            .noneMatch(head::startsWith)) {
      return Optional.empty();
    }
    return BINARY.stream()
        .filter(one -> one.shows(head, Pattern.DOTALL) || (binary && one.names(file)))
        .findFirst()
        .map(Foreign::fault);
  }
}
