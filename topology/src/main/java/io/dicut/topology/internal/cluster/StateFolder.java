package io.dicut.topology.internal.cluster;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.process.Folders;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One instance's local state. Instances on a host take the first numbered folder that is not
 * locked, so several can share a {@code state.dir}, and a restarted one finds what a dead one left.
 */
public final class StateFolder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StateFolder.class);
  private static final String LOCK = "instance.lock";
  private static final String ORIGIN = "origin";
  // Closing a second channel on a file would drop this process's lock on it.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private StateFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  public static StateFolder claim(Settings settings) {
    for (int number = 0; ; number++) {
      Optional<StateFolder> folder = tryLock(root(settings).resolve(prefix(settings) + number));
      if (folder.isPresent()) {
        return folder.get();
      }
    }
  }

  /** Returns the application's folders on this host, locked or not. */
  public static List<Path> all(Settings settings) {
    return children(root(settings), name -> name.matches(Pattern.quote(prefix(settings)) + "\\d+"));
  }

  public static Optional<StateFolder> tryLock(Path path) {
    if (!HELD.add(path)) {
      return Optional.empty();
    }
    try {
      Files.createDirectories(path);
      FileChannel channel = FileChannel.open(path.resolve(LOCK), CREATE, WRITE);
      if (channel.tryLock() != null) {
        return Optional.of(new StateFolder(path, channel));
      }
      channel.close();
      HELD.remove(path);
      return Optional.empty();
    } catch (IOException e) {
      HELD.remove(path);
      throw new InvalidInputException("cannot use the state folder " + path + ": " + e, e);
    }
  }

  Path path() {
    return path;
  }

  /**
   * Deletes the state of one Streams application unless it is of the same origin as before. State
   * whose origin was never noted is kept.
   */
  public void requireOrigin(String applicationId, String origin) {
    Path note = path.resolve(applicationId).resolve(ORIGIN);
    try {
      if (Files.exists(note) && !Files.readString(note).equals(origin)) {
        delete(applicationId::equals);
      }
      Files.createDirectories(path.resolve(applicationId));
      Files.writeString(note, origin);
    } catch (IOException e) {
      throw new InvalidInputException("cannot use the state folder " + path + ": " + e, e);
    }
  }

  /** Deletes the state of the Streams applications whose ids match. */
  public void delete(Predicate<String> applicationId) {
    children(path, applicationId.and(name -> !name.equals(LOCK))).forEach(Folders::delete);
  }

  /** Releases the folder, and removes it unless it holds state to resume from. */
  @Override
  public void close() {
    if (children(path, name -> !name.equals(LOCK)).isEmpty()) {
      Folders.delete(path);
    }
    try {
      lock.close();
    } catch (IOException e) {
      LOG.warn("Cannot unlock {}: {}", path, e.toString());
    }
    HELD.remove(path);
  }

  private static Path root(Settings settings) {
    String user = System.getProperty("user.name", "").replaceAll("\\W", "_");
    return settings
        .find(Catalog.STATE_DIR)
        .map(Path::of)
        .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir"), "dicut-state-" + user))
        .toAbsolutePath()
        .normalize();
  }

  private static String prefix(Settings settings) {
    return settings.get(Catalog.APPLICATION_ID) + "-instance-";
  }

  private static List<Path> children(Path folder, Predicate<String> name) {
    try (Stream<Path> children = Files.list(folder)) {
      return children.filter(child -> name.test(child.getFileName().toString())).sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }
}
