package org.dcadmm.core.internal.checkpoint;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Files that only their owner may read, and changes that outlast a power cut. */
public final class Disk {
  private Disk() {}

  /** Renames a file, whose contents have been forced to disk, and forces the new name there too. */
  public static void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    forceNameOf(to);
  }

  /** Replaces a file, which only its owner may read, so that a crash leaves the old or the new. */
  public static void replace(Path file, byte[] content) throws IOException {
    createPrivateFolder(file.toAbsolutePath().resolveSibling(".").normalize());
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try (FileChannel out = createPrivateFile(partial)) {
      for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
        out.write(rest);
      }
      out.force(true);
    }
    rename(partial, file);
  }

  /** Creates a folder and any that are missing above it. One that exists keeps its mode. */
  static void createPrivateFolder(Path folder) throws IOException {
    Path parent = folder.toAbsolutePath().getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      createPrivateFolder(parent);
      Files.createDirectories(folder, mode(folder, "rwx------"));
      forceNameOf(folder);
    }
  }

  /** Opens a new file in place of any of that name, whose mode it would otherwise keep. */
  static FileChannel createPrivateFile(Path file) throws IOException {
    Files.deleteIfExists(file);
    return FileChannel.open(
        file,
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
        mode(file, "rw-------"));
  }

  private static FileAttribute<?>[] mode(Path path, String mode) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static void forceNameOf(Path path) {
    try (FileChannel folder = FileChannel.open(path.toAbsolutePath().resolveSibling("."))) {
      folder.force(true);
    } catch (IOException unsupported) {
      // Windows, and some network file systems, cannot force a folder.
    }
  }
}
