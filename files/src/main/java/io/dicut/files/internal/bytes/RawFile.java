package io.dicut.files.internal.bytes;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Objects;

/** Bytes that can be read again: a regular file, or a private copy of what a pipe gave. */
public final class RawFile implements AutoCloseable {
  private final String name;
  private final Path path;
  private final boolean spooled;
  private final BasicFileAttributes opened;
  private Map<String, String> folders = Map.of();

  private RawFile(String name, Path path, boolean spooled) throws IOException {
    this.name = name;
    this.path = path;
    this.spooled = spooled;
    opened = Files.readAttributes(path, BasicFileAttributes.class);
  }

  public static RawFile open(String pathOrDash) {
    try {
      if (pathOrDash.equals("-")) {
        return spool("standard input", new FileInputStream(FileDescriptor.in).getChannel());
      }
      Path path = Path.of(pathOrDash);

      try (FileChannel channel = FileChannel.open(path)) {
        return Files.isRegularFile(path)
            ? new RawFile(pathOrDash, path, false)
            : spool(pathOrDash, channel);
      }
    } catch (NoSuchFileException e) {
      throw new InvalidInputException(pathOrDash + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new InvalidInputException(pathOrDash + ": permission denied", e);
    } catch (IOException | InvalidPathException e) {
      throw new InvalidInputException("cannot read " + pathOrDash + ": " + e.getMessage(), e);
    }
  }

  RawFile in(Map<String, String> folderColumns) {
    folders = folderColumns;
    return this;
  }

  /** Returns the columns that the folders of a part give all its rows. */
  public Map<String, String> folders() {
    return folders;
  }

  /** Tells whether this is a copy of what a pipe gave. */
  public boolean isSpooled() {
    return spooled;
  }

  public Path path() {
    return path;
  }

  public String name() {
    return name;
  }

  public long size() {
    return opened.size();
  }

  public FileChannel read() throws IOException {
    return FileChannel.open(path);
  }

  /** Refuses a file that was written, replaced or removed since it was opened. */
  public void requireUnchanged() {
    BasicFileAttributes now;
    try {
      now = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException e) {
      throw changed();
    }
    if (now.size() != opened.size()
        || !now.lastModifiedTime().equals(opened.lastModifiedTime())
        || !Objects.equals(now.fileKey(), opened.fileKey())) {
      throw changed();
    }
  }

  public InvalidInputException changed() {
    return new InvalidInputException(
        name + " changed while it was being read; run again on a copy that nothing writes to");
  }

  @Override
  public void close() {
    if (spooled) {
      delete(path);
    }
  }

  /**
   * Copies a pipe to a temporary file. It reads through a channel, so that an interrupt can end the
   * wait for an idle writer.
   */
  private static RawFile spool(String name, FileChannel pipe) {
    Path copy = null;
    try {
      copy = Files.createTempFile("dicut-input", null);
      try (FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
        while (pipe.read(buffer) >= 0 || buffer.position() > 0) {
          out.write(buffer.flip());
          buffer.compact();
        }
      }
      return new RawFile(name, copy, true);
    } catch (IOException e) {
      if (copy != null) {
        delete(copy);
      }
      throw new DicutException("cannot copy " + name + " to a temporary file: " + e, e);
    }
  }

  private static void delete(Path copy) {
    try {
      Files.deleteIfExists(copy);
    } catch (IOException e) {
      throw new DicutException("cannot remove " + copy + ": " + e, e);
    }
  }
}
