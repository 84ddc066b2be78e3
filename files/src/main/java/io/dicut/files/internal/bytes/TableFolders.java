package io.dicut.files.internal.bytes;

import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * Recognises the folders of table formats. Their files include rows that were removed or never
 * committed, and only the table's own log says which.
 */
public final class TableFolders {
  private static final Map<String, String> LOGS =
      Map.of(
          "_delta_log",
          "a Delta table",
          ".hoodie",
          "a Hudi table",
          "_spark_metadata",
          "a Spark stream's table");

  private TableFolders() {}

  /** Refuses a folder that is the root of a table. */
  static void refuseRoot(Path folder) throws IOException {
    Optional<String> kind = kindOf(folder);
    if (kind.isPresent()) {
      throw new InvalidInputException(folder + " is " + kind.get() + remedy());
    }
  }

  /** Returns the cause and the remedy, if a file or folder lies inside a table. */
  public static Optional<String> enclosing(Path path) {
    try {
      for (Path folder = path.toRealPath().getParent();
          folder != null;
          folder = folder.getParent()) {
        Optional<String> kind = kindOf(folder);
        if (kind.isPresent()) {
          return Optional.of(
              path + " belongs to " + folder + ", which is " + kind.get() + remedy());
        }
        // Only partitions and short random prefixes lie between a table and its files.
        if (!String.valueOf(folder.getFileName())
            .matches(".*=.*|data|[0-9A-Za-z_-]{2}|[01]{4,8}")) {
          break;
        }
      }
    } catch (IOException unlistable) {
      // A folder that cannot be listed is unlikely to be a table whose files can be read.
    }
    return Optional.empty();
  }

  private static Optional<String> kindOf(Path folder) throws IOException {
    for (Map.Entry<String, String> log : LOGS.entrySet()) {
      if (Files.isDirectory(folder.resolve(log.getKey()))) {
        return Optional.of(log.getValue());
      }
    }
    return holds(folder.resolve("metadata"), "*.metadata.json*")
        ? Optional.of("an Iceberg table")
        : holds(folder, "_{committed,started}_*")
            ? Optional.of("a Databricks table")
            : Optional.empty();
  }

  private static boolean holds(Path folder, String glob) throws IOException {
    if (!Files.isDirectory(folder)) {
      return false;
    }
    try (DirectoryStream<Path> matches = Files.newDirectoryStream(folder, glob)) {
      return matches.iterator().hasNext();
    }
  }

  private static String remedy() {
    return ", whose files may hold rows that were removed or never committed; read the table with its own engine, and write a copy as plain Parquet in another folder";
  }
}
