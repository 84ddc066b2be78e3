package io.dicut.topology.internal.config;

import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.ends.ExclusionFile;
import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The list of {@code --exclude-vertices} that goes with some settings. A million names do not fit
 * the control topic, so a run carries their fingerprint, and each instance reads its own file.
 * Thread-safe.
 */
public final class Exclusions {
  static final Exclusions NONE = new Exclusions(null, folding -> ExcludedVertices.NONE, null);

  private final @Nullable String path;
  private final Function<NameFolding, ExcludedVertices> lists;
  private final @Nullable String runFingerprint;

  private Exclusions(
      @Nullable String path,
      Function<NameFolding, ExcludedVertices> lists,
      @Nullable String runFingerprint) {
    this.path = path;
    this.lists = lists;
    this.runFingerprint = runFingerprint;
  }

  /**
   * Returns the list, folded as the rows' names are. The file is read at the first call, and all
   * settings that derive from the same ones share that reading.
   *
   * @throws InvalidInputException if the file is unusable, or the settings' run has another list
   */
  public static ExcludedVertices of(Settings settings) {
    return settings.exclusions().list(settings.get(Catalog.FOLD_NAMES));
  }

  /** Returns settings whose list stays as it is now, even if {@code --fold-names} is changed. */
  public static Settings pinned(Settings settings) {
    ExcludedVertices list = of(settings);
    return settings.with(new Exclusions(settings.exclusions().path, folding -> list, null));
  }

  static Exclusions inFile(String path) {
    Map<NameFolding, ExcludedVertices> read = new ConcurrentHashMap<>();
    return new Exclusions(
        path, wanted -> read.computeIfAbsent(wanted, folding -> read(path, folding)), null);
  }

  /** Returns the list for a run with this fingerprint. A run that has none excludes nothing. */
  Exclusions forRun(@Nullable String fingerprint) {
    return fingerprint == null ? NONE : new Exclusions(path, lists, fingerprint);
  }

  /** Returns what stands for the list in a run and in its result, unless the list is empty. */
  Optional<String> fingerprint(NameFolding folding) {
    return runFingerprint != null
        ? Optional.of(runFingerprint)
        : Optional.of(list(folding)).filter(list -> !list.isEmpty()).map(Exclusions::print);
  }

  private ExcludedVertices list(NameFolding folding) {
    ExcludedVertices list = lists.apply(folding);
    if (runFingerprint != null && !runFingerprint.equals(print(list))) {
      throw new InvalidInputException(
          "the run excludes the vertices of a list with the fingerprint "
              + Text.excerpt(runFingerprint)
              + ", but an instance "
              + (path == null
                  ? "has no list"
                  : "has read " + print(list) + " from " + Text.printable(path))
              + "; start every instance with the same names in --exclude-vertices");
    }
    return list;
  }

  private static ExcludedVertices read(String path, NameFolding folding) {
    try {
      return ExclusionFile.read(path, folding);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static String print(ExcludedVertices list) {
    return HexFormat.of().toHexDigits(list.fingerprint());
  }
}
