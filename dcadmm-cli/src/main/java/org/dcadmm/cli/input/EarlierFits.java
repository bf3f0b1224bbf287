package org.dcadmm.cli.input;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.Text;

/**
 * The rows of a site's table that a session has fitted. Two fits that differ by a few reveal those.
 */
public final class EarlierFits {
  private final Path table;
  private final Set<BitSet> fits = new LinkedHashSet<>();

  /** That of the table at the first fit. Rows go by their lines, which hold only for that. */
  private String digest = "";

  /** Begins with what {@link #json} has saved, if anything. */
  public EarlierFits(Path table, Optional<Field> saved) {
    this.table = table;
    saved
        .map(field -> field.section(List.of("table", "rows")))
        .ifPresent(
            section -> {
              for (Field rows : section.required("rows", "a list").items("a list")) {
                fits.add(BitSet.valueOf(HexFormat.of().parseHex(rows.text("hexadecimal digits"))));
                digest = section.required("table", "a digest").text("a digest");
              }
            });
  }

  public void add(BitSet rows) {
    digest = fits.isEmpty() ? digestNow() : digest;
    fits.add(rows);
  }

  public Json json() {
    return new Json()
        .put("table", digest)
        .put(
            "rows",
            fits.stream().map(rows -> HexFormat.of().formatHex(rows.toByteArray())).toList());
  }

  /** Returns why a fit of these rows could reveal fewer than so many, if it could. */
  Optional<String> fault(BitSet rows, int least) {
    if (least > 1 && !fits.isEmpty() && !digest.equals(digestNow())) {
      return Optional.of("The table has changed since an earlier fit of this session.");
    }
    return fits.stream()
        .map(earlier -> difference(rows, earlier))
        .filter(count -> count > 0 && count < least)
        .min(Integer::compare)
        .map(
            count ->
                "The fit differs by "
                    + Text.count(count, "row")
                    + " from an earlier one of this session.");
  }

  private static int difference(BitSet rows, BitSet earlier) {
    BitSet either = (BitSet) rows.clone();
    either.xor(earlier);
    return either.cardinality();
  }

  private String digestNow() {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(table), MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException e) {
      throw new UncheckedIOException(table + " cannot be read: " + e.getMessage() + ".", e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
