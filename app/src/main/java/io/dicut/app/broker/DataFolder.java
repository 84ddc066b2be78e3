package io.dicut.app.broker;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** The folder of one broker, locked against a second. */
final class DataFolder implements AutoCloseable {
  private final Path root;
  private final boolean temporary;
  private final FileChannel lock;

  private DataFolder(Path root, boolean temporary, FileChannel lock) {
    this.root = root;
    this.temporary = temporary;
    this.lock = lock;
  }

  /** Opens {@code kept}, or else a new folder that closing removes. */
  static DataFolder open(@Nullable Path kept) {
    try {
      Path root =
          kept == null ? Files.createTempDirectory("dicut-broker") : Files.createDirectories(kept);
      FileChannel lock = FileChannel.open(root.resolve("broker.lock"), CREATE, WRITE);
      if (!acquire(lock)) {
        lock.close();
        throw new InvalidInputException("another broker is using the folder " + root);
      }
      return new DataFolder(root.toAbsolutePath(), kept == null, lock);
    } catch (IOException e) {
      throw new InvalidInputException("cannot make the broker's folder: " + e, e);
    }
  }

  /** Returns the log directory. It is a subfolder, because Kafka allows no other files there. */
  Path logs() {
    return root.resolve("logs");
  }

  void formatIfNew() {
    if (Files.exists(logs().resolve("meta.properties"))) {
      return;
    }
    try {
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(BrokerSettings.NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(logs().toString())
          .setMetadataLogDirectory(logs().toString())
          .setControllerListenerName(BrokerSettings.CONTROLLER)
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
    } catch (Exception e) {
      throw new DicutException("cannot prepare " + logs() + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
      if (temporary) {
        Utils.delete(root.toFile());
      }
    } catch (IOException e) {
      throw new DicutException("cannot remove " + root + ": " + e, e);
    }
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }
}
