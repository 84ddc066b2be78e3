package io.dicut.app.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.rows.internal.survey.UnusedFields;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An inspection in words or as JSON.
 *
 * @param start the command that reads the same input, without its flags
 * @param givenFlags the flags that the user gave
 */
public record InspectionReport(Inspection inspection, String start, List<String> givenFlags) {
  private static final int EXAMPLES = 3;
  private static final int LONGEST_EXAMPLE = 30;
  private static final int MOST_COLUMNS = 100;
  private static final Pattern ADVISED_ENDS =
      Pattern.compile(
          "most likely (?:with )?((?:--each \\S+ )?--source-\\w+ \\S+ --target-\\w+ [^\\s,;]*[^\\s,;.])");

  public List<String> lines() {
    List<String> lines = findings();
    section(
        lines,
        inspection.refusal().isEmpty() ? "To fix these choices" : "To try instead",
        command().map(Text::printable).stream().toList());
    return lines;
  }

  /** Returns all the lines but those of the command. */
  List<String> findings() {
    List<String> lines = new ArrayList<>(List.of("Format: " + inspection.format()));
    section(
        lines,
        "Fields, with examples from " + Summary.count(inspection.sample().rows().size(), "row"),
        columns()
            .mapToObj(
                column ->
                    String.format(
                        "%-24s %-7s %s",
                        name(column), role(column).orElse(""), String.join(", ", examples(column))))
            .toList());
    section(
        lines,
        "Unused fields with few values, by share of the " + (isWeighted() ? "weight" : "rows"),
        columns()
            .filter(column -> !shares(column).isEmpty())
            .mapToObj(
                column ->
                    String.format(
                        "%-24s %s",
                        name(column), UnusedFields.describe(shares(column), Integer.MAX_VALUE)))
            .toList());
    section(
        lines,
        "First edges",
        inspection.edges().stream().map(ends -> String.join(" -> ", ends)).toList());
    section(lines, "Keys", inspection.keys());
    section(lines, "Notes", texts(doubt -> doubt.level() == Warning.Level.NOTE));
    section(lines, "Warnings", texts(doubt -> doubt.warns(1)));
    section(lines, "A run would refuse it", texts(doubt -> doubt.level() == Warning.Level.REFUSAL));
    return lines.stream().map(Text::printable).collect(Collectors.toCollection(ArrayList::new));
  }

  public String json() {
    return fields().put("command", command().orElse(null)).toString();
  }

  /** Returns all the JSON fields but the command. */
  ObjectNode fields() {
    ObjectNode report = JsonNodeFactory.instance.objectNode();
    report.put("format", inspection.format()).put("sampledRows", inspection.sample().rows().size());
    ArrayNode fields = report.putArray("fields");
    for (int column : columns().toArray()) {
      ObjectNode field =
          fields.addObject().put("name", name(column)).put("role", role(column).orElse(null));
      examples(column).forEach(field.putArray("examples")::add);
      ArrayNode values = field.putArray("values");
      shares(column)
          .forEach(
              share -> values.addObject().put("value", share.value()).put("share", share.share()));
    }
    ArrayNode edges = report.putArray("edges");
    inspection
        .edges()
        .forEach(ends -> edges.addObject().put("source", ends.get(0)).put("target", ends.get(1)));
    inspection.keys().forEach(report.putArray("keys")::add);
    texts(doubt -> doubt.level() == Warning.Level.NOTE).forEach(report.putArray("notes")::add);
    texts(doubt -> doubt.warns(1)).forEach(report.putArray("warnings")::add);
    return report.put("refusal", inspection.refusal().map(Warning::print).orElse(null));
  }

  /**
   * Suggests a command. After a refusal there is one only if other source and target fields fit.
   */
  Optional<String> command() {
    Optional<Matcher> advised =
        inspection.refusal().map(refusal -> ADVISED_ENDS.matcher(refusal.print()));
    if (advised.isPresent() && !advised.get().find()) {
      return Optional.empty();
    }
    List<String> detected = new ArrayList<>(inspection.flags());
    advised.ifPresent(
        ends -> {
          detected.removeIf(flag -> flag.startsWith("--source-"));
          detected.add(ends.group(1));
        });
    Set<String> settled =
        detected.stream()
            .flatMap(flags -> Stream.of(flags.split(" ", -1)))
            .filter(word -> word.startsWith("--"))
            .map(word -> word.replaceFirst("-column$", "-field"))
            .collect(Collectors.toSet());
    Stream<String> kept =
        givenFlags.stream()
            .filter(
                flag ->
                    !settled.contains(flag.split(" ", -1)[0])
                        && !(flag.endsWith("-header")
                            && (settled.contains("--header") || settled.contains("--no-header"))));
    return Optional.of(
        Stream.of(Stream.of(start), kept, detected.stream())
            .flatMap(Function.identity())
            .collect(Collectors.joining(" ")));
  }

  private IntStream columns() {
    return IntStream.range(0, Math.min(MOST_COLUMNS, inspection.sample().width()));
  }

  private String name(int column) {
    String name = inspection.sample().name(column);
    return name.isEmpty() ? Integer.toString(column + 1) : name;
  }

  private Optional<String> role(int column) {
    return Optional.ofNullable(inspection.fields()).map(fields -> fields.roles().get(column));
  }

  private List<UnusedFields.Share> shares(int column) {
    return Optional.ofNullable(inspection.fields())
        .map(fields -> fields.shares().get(column))
        .orElse(List.of());
  }

  private boolean isWeighted() {
    return columns().anyMatch(column -> role(column).equals(Optional.of("weight")));
  }

  private List<String> examples(int column) {
    return inspection.sample().values(column).stream()
        .distinct()
        .limit(EXAMPLES)
        .map(value -> Text.shorten(value, LONGEST_EXAMPLE))
        .toList();
  }

  private List<String> texts(Predicate<Warning> wanted) {
    return inspection.doubts().stream().filter(wanted).map(Warning::print).toList();
  }

  private static void section(List<String> lines, String title, List<String> items) {
    if (!items.isEmpty()) {
      lines.add(title + ":");
      items.forEach(item -> lines.add("  " + item));
    }
  }
}
