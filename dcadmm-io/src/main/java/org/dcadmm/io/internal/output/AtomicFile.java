package org.dcadmm.io.internal.output;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.internal.checkpoint.Disk;
import org.jspecify.annotations.Nullable;

/**
 * A file that readers see either as it was or complete: it is written beside itself, then moved.
 */
public final class AtomicFile implements AutoCloseable {
  private final Path target;
  private final Path scratch;
  private final BufferedWriter writer;

  private AtomicFile(Path target, Path scratch, BufferedWriter writer) {
    this.target = target;
    this.scratch = scratch;
    this.writer = writer;
  }

  /** Refuses a path that cannot be written, and leaves nothing behind. */
  public static void requireWritable(Path path, String option) {
    String fault = fault(path);
    if (fault != null) {
      throw new InvalidInputException(
          option + " " + path + " cannot be written: " + fault + ". Choose another path.");
    }
  }

  private static @Nullable String fault(Path path) {
    if (Files.isDirectory(path)) {
      return "it is a folder";
    }
    if (Files.exists(path) && !Files.isWritable(path)) {
      return "it is read-only";
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      return "there is no folder " + folder;
    }
    try {
      if (!isDevice(path)) {
        open(path).close();
      }
      return null;
    } catch (IOException e) {
      return e instanceof FileSystemException refusal && refusal.getReason() != null
          ? refusal.getReason()
          : "no file can be made in its folder";
    }
  }

  /** Starts a new version of the file, in UTF-8. */
  public static AtomicFile open(Path path) throws IOException {
    if (isDevice(path)) {
      return new AtomicFile(
          path,
          path,
          Files.newBufferedWriter(path, StandardCharsets.UTF_8, StandardOpenOption.APPEND));
    }
    Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    Path scratch =
        target.resolveSibling(
            "." + target.getFileName() + "." + Long.toHexString(System.nanoTime()));
    BufferedWriter writer =
        Files.newBufferedWriter(scratch, StandardCharsets.UTF_8, StandardOpenOption.CREATE_NEW);
    if (Files.exists(target)
        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(scratch, Files.getPosixFilePermissions(target));
    }
    return new AtomicFile(target, scratch, writer);
  }

  /** Returns where the new contents go. */
  public Writer writer() {
    return writer;
  }

  /** Puts the new contents in the place of the old, and returns once both are on disk. */
  public void commit() throws IOException {
    writer.close();
    if (!scratch.equals(target)) {
      try (FileChannel written = FileChannel.open(scratch, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Disk.rename(scratch, target);
    }
  }

  /** Throws away whatever was not committed. */
  @Override
  public void close() throws IOException {
    try {
      writer.close();
    } finally {
      if (!scratch.equals(target)) {
        Files.deleteIfExists(scratch);
      }
    }
  }

  /** A pipe or a device such as /dev/null must be written to, never replaced. */
  private static boolean isDevice(Path path) {
    return Files.exists(path)
        && (!Files.isRegularFile(path)
            || path.toAbsolutePath().startsWith("/dev/fd")
            || path.toAbsolutePath().toString().startsWith("/dev/std"));
  }
}
