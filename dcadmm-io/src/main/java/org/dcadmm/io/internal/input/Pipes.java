package org.dcadmm.io.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.dcadmm.api.InvalidInputException;

/** Lets a pipe stand for a file. Readers look at a file more than once, so they get a copy. */
public final class Pipes {
  private static final int KIND_BITS = 0170000;
  private static final int PIPE = 0010000;

  private Pipes() {}

  /** Gives a reader the file, or a passing copy of all that comes through it if it is a pipe. */
  public static <T> T read(Path file, Function<Path, T> reader) {
    if (!isPipe(file)) {
      return reader.apply(file);
    }
    try {
      Path folder = Files.createTempDirectory("dcadmm-pipe");
      Path copy = folder.resolve(String.valueOf(file.getFileName()));
      // Ctrl-C skips the block below.
      folder.toFile().deleteOnExit();
      copy.toFile().deleteOnExit();
      try {
        drain(file, copy);
        return reader.apply(copy);
      } catch (InvalidInputException e) {
        throw new InvalidInputException(
            String.valueOf(e.getMessage()).replace(copy.toString(), file.toString()), e);
      } finally {
        Files.deleteIfExists(copy);
        Files.deleteIfExists(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          file
              + " cannot be copied to the temporary folder: "
              + e.getMessage()
              + ". Save its content to a file.",
          e);
    }
  }

  /** A device is no pipe: it may never end. */
  private static boolean isPipe(Path file) {
    try {
      return ((Integer) Files.getAttribute(file, "unix:mode") & KIND_BITS) == PIPE;
    } catch (IOException | UnsupportedOperationException absentOrNotUnix) {
      return false;
    }
  }

  private static void drain(Path pipe, Path copy) throws IOException {
    try (InputStream in = Files.newInputStream(pipe);
        OutputStream out = Files.newOutputStream(copy)) {
      long room = Files.getFileStore(copy).getUsableSpace() / 2;
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        room -= count;
        if (room < 0) {
          throw new InvalidInputException(
              pipe
                  + " would fill more than half of the temporary folder's free space. Save its content to a file.");
        }
        out.write(buffer, 0, count);
      }
    }
  }
}
