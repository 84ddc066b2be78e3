package io.dicut.files.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.InvalidInputException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Lists the parts of a dataset as Spark and Hadoop write it, with any folders for its partitions.
 */
public final class Folder {
  private static final int MOST_PARTS = 100_000;
  private static final int DEEPEST = 16;
  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private Folder() {}

  /** Returns the parts in the order of their names, or else the one file that is named. */
  public static List<RawFile> partsOf(String pathOrDash) {
    if (pathOrDash.equals("-") || !new File(pathOrDash).isDirectory()) {
      return List.of(RawFile.open(pathOrDash));
    }
    Optional<String> inTable = TableFolders.enclosing(Path.of(pathOrDash));
    if (inTable.isPresent()) {
      throw new InvalidInputException(inTable.get());
    }
    List<Path> parts = new ArrayList<>();
    try {
      collect(Path.of(pathOrDash), 0, parts);
    } catch (IOException | UncheckedIOException e) {
      throw new InvalidInputException("cannot list " + pathOrDash + ": " + e.getMessage(), e);
    }
    if (parts.isEmpty()) {
      throw new InvalidInputException(pathOrDash + " is a folder with no parts in it");
    }
    for (Path part : parts) {
      if (!kind(part).equals(kind(parts.get(0)))) {
        throw new InvalidInputException(
            "%s holds files of different kinds, such as %s and %s; name one file, or a folder of parts alone"
                .formatted(pathOrDash, parts.get(0).getFileName(), part.getFileName()));
      }
    }
    return parts.stream().map(part -> RawFile.open(part.toString()).in(columnsOf(part))).toList();
  }

  /**
   * Returns the values of the folders named {@code name=value} above a part, as Hive writes them.
   */
  private static Map<String, String> columnsOf(Path part) {
    Deque<String[]> folders = new ArrayDeque<>();
    for (Path folder = part.toAbsolutePath().normalize().getParent();
        folder != null && String.valueOf(folder.getFileName()).indexOf('=') > 0;
        folder = folder.getParent()) {
      folders.push(String.valueOf(folder.getFileName()).split("=", 2));
    }
    Map<String, String> columns = new LinkedHashMap<>();
    folders.forEach(
        folder ->
            columns.put(
                unescape(folder[0]), folder[1].equals(NO_VALUE) ? "" : unescape(folder[1])));
    return columns;
  }

  /**
   * Decodes percent escapes. Unlike in a URL, a plus is kept, and so is a percent sign that starts
   * no escape.
   */
  private static String unescape(String name) {
    return URLDecoder.decode(
        name.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  private static void collect(Path folder, int depth, List<Path> parts) throws IOException {
    TableFolders.refuseRoot(folder);
    List<Path> entries;
    try (Stream<Path> listed = Files.list(folder)) {
      entries = listed.sorted().toList();
    }
    for (Path entry : entries) {
      String name = entry.getFileName().toString();

      if (name.equals("_temporary") && !Files.exists(folder.resolve("_SUCCESS"))) {
        throw new InvalidInputException(
            folder
                + " has a _temporary folder and no _SUCCESS, so the job that writes it has not finished");
      }
      // A partition's folder may start with an underscore too, but has a value.
      if (name.startsWith(".")
          || (name.startsWith("_") && !name.contains("="))
          || name.endsWith(".crc")
          || name.endsWith("_$folder$")) {
        continue;
      }
      if (depth > DEEPEST || parts.size() >= MOST_PARTS) {
        throw new InvalidInputException(
            folder
                + " is past the limit of "
                + MOST_PARTS
                + " parts, "
                + DEEPEST
                + " folders deep");
      }
      if (Files.isDirectory(entry)) {
        collect(entry, depth + 1, parts);
      } else if (Files.isRegularFile(entry)) {
        parts.add(entry);
      } else {
        throw new InvalidInputException(entry + " is no regular file");
      }
    }
  }

  /** Returns a file's extension, ignoring that of a compression and any digits. */
  private static String kind(Path part) {
    String name =
        part.getFileName()
            .toString()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("\\.(gz|bz2|xz|zst)$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.')).replaceAll("\\d", "") : "";
  }
}
