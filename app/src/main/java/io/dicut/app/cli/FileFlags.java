package io.dicut.app.cli;

import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Exclusions;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags of every command that reads a graph file. What is left unset is detected. */
public final class FileFlags {

  @Option(
      names = "--multi-edges",
      description = "Count a repeated edge each time. By default it counts once.")
  boolean multiEdges;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns. Default: detected.")
  @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      paramLabel = "CHARACTER",
      description = "One character, tab, or space for any run of blanks. Default: detected.")
  @Nullable String delimiter;

  @Option(
      names = "--comments",
      paramLabel = "CHARACTERS",
      description =
          "The characters that start a comment line, or none. Default: # and %%, unless names start with them.")
  @Nullable String comments;

  @Option(names = "--no-quotes", description = "Read double quotes as part of the names.")
  boolean noQuotes;

  @Option(names = "--skip-lines", paramLabel = "COUNT", description = "Ignore the first lines.")
  @Nullable Integer skipLines;

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "Such as UTF-8 or windows-1251. Default: detected.")
  @Nullable String encoding;

  @Option(
      names = "--file-format",
      paramLabel = "FORMAT",
      description = "auto, edges, jsonl, parquet, adjlist, metis, mtx or dimacs. Default: auto.")
  @Nullable String format;

  /** Combines these flags with the row settings, which files and topics share. */
  public FileOptions options(Settings settings) {
    return options(settings, Optional.empty()).withExcluded(Exclusions.of(settings));
  }

  /** Returns the options for a live cut, which keeps the rows at excluded vertices. */
  FileOptions options(Settings settings, Optional<String> group) {
    Map<String, Object> given = given();
    group.ifPresent(field -> given.put(RowRules.GROUP, field));
    for (Setting<?> setting : Catalog.all()) {
      if (setting.group() == Setting.Group.ROWS && !setting.equals(Catalog.EXCLUDE_VERTICES)) {
        settings.text(setting).ifPresent(text -> given.put(setting.name(), text));
      }
    }
    return FileOptions.of(given);
  }

  /** Returns the values of the flags that were given, by their names without the dashes. */
  Map<String, Object> given() {
    Map<String, Object> given = new TreeMap<>();
    for (OptionSpec flag : CommandSpec.forAnnotatedObject(this).options()) {
      Object value = flag.getValue();
      if (value != null && (!value.equals(false) || flag.negatable())) {
        given.put(flag.longestName().substring(2), value);
      }
    }
    return given;
  }
}
