package org.dcadmm.cli.report;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.Text;

/** A page under construction. Every string is escaped, except by {@link #markup}. */
final class Html {
  /** The rows of a long table that show at first, and the most that a page holds. */
  static final int OPEN_ROWS = 25;

  private static final int MOST_ROWS = 2000;

  private static final String STYLE =
      """
      body{font:15px/1.45 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:1320px;margin:0 auto;padding:8px 20px 40px}
      h1{font-size:24px;overflow-wrap:anywhere}h2{font-size:19px;margin:28px 0 6px}p{max-width:100ch;margin:6px 0;overflow-wrap:anywhere}
      table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
      th,td{padding:3px 9px;border-bottom:1px solid #ddd;text-align:left;vertical-align:top}th{vertical-align:bottom}
      .r{text-align:right}.wide{overflow-x:auto}pre{background:#f3f3f3;padding:10px;white-space:pre-wrap;overflow-wrap:anywhere}
      .figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,480px),1fr));gap:4px 16px}
      .figures>svg{width:100%;height:auto}.network{max-width:100%;height:auto}
      .legend{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,400px),1fr));background:#fff;padding:6px 0;border-bottom:1px solid #bbb;font-size:14px}
      .legend label{display:flex;align-items:center;gap:5px;cursor:pointer;overflow-wrap:anywhere}.legend svg{flex:none}
      .verdict{border-left:5px solid #b35900;background:#fdf3e7;padding:6px 14px;margin:10px 0}.solved{border-color:#00795a;background:#eaf6f1}
      .verdict>p:first-child{font-size:17px;font-weight:600}summary{cursor:pointer;margin:6px 0;color:#005a8c}
      .columns{display:flex;flex-wrap:wrap;gap:0 48px;align-items:flex-start}.columns>*{min-width:0;max-width:100%}.columns section p{max-width:34ch}
      td.r{white-space:nowrap}.convergence{max-width:680px}.convergence .legend{position:static;display:flex;flex-wrap:wrap;gap:0 20px;border:0}
      @media (max-width:500px){body{padding:8px 12px 40px}th,td{padding:3px 6px}.network,.figures>svg{font-size:17px}}
      @media screen and (min-width:1000px) and (min-height:640px){.legend{position:sticky;top:0}}
      """;

  private final StringBuilder text = new StringBuilder();

  Html(String title) {
    markup("<!DOCTYPE html>\n<html lang=\"en-GB\"><head><meta charset=\"utf-8\">");
    markup("<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">");
    markup(
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">");
    element("title", title).markup("<style>" + STYLE + "</style></head><body>");
    element("h1", title);
  }

  /** Makes text safe in an element or a quoted attribute, of HTML or SVG. */
  static String escape(String text) {
    return Text.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** Fills in a template of markup, the same in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }

  Html markup(String trusted) {
    text.append(trusted).append('\n');
    return this;
  }

  Html element(String tag, String content) {
    return markup("<" + tag + ">" + escape(content) + "</" + tag + ">");
  }

  Html heading(String content) {
    return element("h2", content);
  }

  Html paragraph(String content) {
    return element("p", content);
  }

  /** Adds rows, the first being the header, with {@code l} or {@code r} to align each column. */
  Html table(String alignment, List<List<String>> rows) {
    markup("<div class=\"wide\"><table>");
    for (int r = 0; r < rows.size(); r++) {
      String tag = r == 0 ? "th" : "td";
      StringBuilder row = new StringBuilder("<tr>");
      for (int c = 0; c < alignment.length(); c++) {
        String cell = escape(rows.get(r).get(c));
        row.append(format("<%s class=\"%c\">%s</%s>", tag, alignment.charAt(c), cell, tag));
      }
      markup(row + "</tr>");
    }
    return markup("</table></div>");
  }

  /** Adds a table whose later rows are folded away. One without rows is left out. */
  Html longTable(String alignment, List<String> header, List<List<String>> rows) {
    int open = Math.min(rows.size(), OPEN_ROWS);
    int held = Math.min(rows.size(), MOST_ROWS);
    if (open > 0) {
      table(alignment, Stream.concat(Stream.of(header), rows.stream().limit(open)).toList());
    }
    if (held > open) {
      markup("<details>")
          .element(
              "summary",
              Text.count(held - open, "more row")
                  + (held < rows.size() ? ", leaving out the last " + (rows.size() - held) : ""))
          .table(
              alignment,
              Stream.concat(Stream.of(header), rows.subList(open, held).stream()).toList())
          .markup("</details>");
    }
    return this;
  }

  /** Adds charts side by side, as many as fit. */
  Html figures(List<Chart> charts) {
    markup("<div class=\"figures\">");
    charts.forEach(chart -> markup(chart.svg()));
    return markup("</div>");
  }

  /** Adds the settings of a run, and the command that repeats it. */
  Html repetition(String command, Json settings) {
    heading("To repeat it").element("pre", command);
    StringWriter json = new StringWriter();
    try {
      settings.writeTo(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return markup(
        json.toString()
            .lines()
            .map(Html::escape)
            .collect(
                Collectors.joining(
                    "\n", "<details><summary>Settings</summary><pre>", "</pre></details>")));
  }

  String finish() {
    return text + "</body></html>\n";
  }
}
