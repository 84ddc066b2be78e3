package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.files.internal.parsers.JsonLinesParser;
import io.dicut.rows.internal.doubts.EndReview;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.rows.internal.survey.FlagFieldReview;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the paths of the ends in a JSON Lines file, from a sample of its first lines. */
final class JsonLinesLayout {
  private static final int SAMPLED_LINES = 2000;
  private static final String ONE_A_LINE =
      "write one edge a line, as jq -c '.links[]' or '.[]' does";
  private static final String ONE_DOCUMENT =
      "this is one JSON document, not JSON Lines; " + ONE_A_LINE;

  private JsonLinesLayout() {}

  /** Tells JSON from an edge list whose names start with a bracket, such as {@code [::1] a}. */
  static boolean matches(String firstLine) {
    return firstLine.matches(
        "(?s)\\{\\s*([\"}].*)?|\\[\\s*([\\[{\"].*|-?\\d+\\s*,.*)?|\"\\{\\s*\\\\.*");
  }

  static Layout of(FileHead head, FileHead.Line from, LayoutDetector detector) {
    FileHead.Line start = head.firstWithout("#/", from);
    String first = head.string(start);
    RowRules rules = detector.options().rules();
    boolean isList = first.matches("(?s)\\[\\s*([\\[{].*)?");
    if (first.equals("{")
        || (isList && !(RowRules.WHOLE_VALUE.equals(rules.each()) && first.endsWith("]")))) {
      throw head.refusal(
          start,
          ONE_DOCUMENT
              + (first.endsWith("]") ? ", or read the items of each line with --each ." : ""));
    }
    if (!head.has(start)) {
      head.requireNothingAfter(start);
    }
    List<JsonLinesParser.Sampled> lines = new ArrayList<>();
    boolean complete = sample(head, start, detector, lines);
    Sample sample =
        Sample.ofFields(
                RowOrigin.FILE,
                lines.stream()
                    .map(JsonLinesParser.Sampled::fields)
                    .filter(fields -> !fields.isEmpty())
                    .toList(),
                complete)
            .withTemplates(rules);
    boolean changeEvents = lines.stream().anyMatch(JsonLinesParser.Sampled::changeEvent);
    EndColumns ends = sample.rows().isEmpty() ? null : ends(head, start, sample, detector);
    Set<String> present =
        lines.stream().flatMap(line -> line.present().stream()).collect(Collectors.toSet());
    // Where the list is missing, so are the ends inside it.
    boolean lacksList = rules.each() != null && !present.contains(rules.each());
    detector
        .doubts()
        .addAll(
            lacksList ? 0 : detector.doubts().size(),
            new FlagFieldReview(sample, rules).missing(present));
    FieldSurvey survey = ends == null ? null : detector.survey(sample, ends);
    // The paths are fixed for the whole file, so a line that lacks one is a bad line.
    RowRules fixed =
        ends == null || survey == null
            ? rules
            : survey
                .rules()
                .withEnds(
                    rules.source() == null ? path(sample, ends.source()) : rules.source(),
                    rules.target() == null ? path(sample, ends.target()) : rules.target());
    var unused = parser(head, start, fixed, Map.of());
    Supplier<String> idFlag =
        survey == null ? () -> RowOrigin.FILE.flag(RowRules.ID) : survey.fields()::idFlag;
    List<RawFile> files = head.files();
    List<String> flags = new ArrayList<>(List.of("--file-format jsonl"));
    if (fixed.source() != null && fixed.target() != null) {
      detector.note(
          "JSON Lines: sources are at %s and targets at %s"
              .formatted(Text.quote(fixed.source()), Text.quote(fixed.target())));
      flags.add(RowOrigin.FILE.choosing(fixed.source(), fixed.target()));
    }
    List<FilePart> parts =
        head.parts(
            start,
            part -> part.skip(detector.options().skipLines()),
            part ->
                detector.parsedBy(
                    () ->
                        new JsonLinesParser(
                            fixed, files.get(part).folders(), changeEvents, idFlag)));
    return new Layout("JSON Lines", parts, sample, survey, changeEvents, flags);
  }

  private static String path(Sample sample, int column) {
    return sample.names().isEmpty() ? Integer.toString(column + 1) : sample.name(column);
  }

  private static @Nullable EndColumns ends(
      FileHead head, FileHead.Line start, Sample sample, LayoutDetector detector) {
    RowRules rules = detector.options().rules();
    Optional<EndColumns> usual =
        sample.names().isEmpty()
            ? Optional.of(new EndColumns(0, 1))
            : EndNames.find(sample.names().stream().map(rules::inItem).toList());
    if (usual.isEmpty() && !rules.choosesBothEnds()) {
      if (sample.rows().size() == 1
          && sample.names().stream()
              .anyMatch(path -> path.matches("(.*\\.)?(links|edges|data)\\.1\\..*"))) {
        throw head.refusal(start, ONE_DOCUMENT);
      }
      detector.refuse(
          "found no source and target among %s; name them with %s"
              .formatted(Text.list(sample.names()), EndReview.suggestion(sample)));
      return null;
    }
    EndColumns guess =
        new EndColumns(
            rules.source() == null ? usual.orElseThrow().source() : sample.column(rules.source()),
            rules.target() == null ? usual.orElseThrow().target() : sample.column(rules.target()));
    if (guess.source() < 0 || guess.target() < 0) {
      return rules.choosesBothEnds() ? null : guess;
    }
    return detector.review(sample, guess, false).ends();
  }

  private static JsonLinesParser parser(
      FileHead head, FileHead.Line start, RowRules rules, Map<String, String> folders) {
    try {
      return new JsonLinesParser(rules, folders, false, () -> "");
    } catch (IllegalArgumentException e) {
      throw head.refusal(start, String.valueOf(e.getMessage()));
    }
  }

  /** Adds the first lines of each part, and tells whether those were all. */
  private static boolean sample(
      FileHead head,
      FileHead.Line start,
      LayoutDetector detector,
      List<JsonLinesParser.Sampled> lines) {
    RowRules rules = detector.options().rules();
    String problem = null;
    boolean complete = true;
    int partsLeft = head.files().size();
    for (Iterator<FileHead> parts = head.ofEachFile().iterator();
        parts.hasNext() && lines.size() < SAMPLED_LINES; ) {
      FileHead part = parts.next();
      JsonLinesParser parser = parser(head, start, rules, part.files().get(0).folders());
      int most = lines.size() + LayoutDetector.quota(SAMPLED_LINES - lines.size(), partsLeft--);
      FileHead.Line line = part.firstWithout("#/", part.skip(detector.options().skipLines()));
      for (;
          part.has(line) && lines.size() < most;
          line = part.firstWithout("#/", part.after(line))) {
        int from = TextBytes.skipIndent(part.text, line.offset());
        try {
          List<JsonLinesParser.Sampled> rows =
              parser.sample(part.text, from, TextBytes.lineEnd(part.text, from));
          lines.addAll(rows);
          complete &= rows.size() < Field.MOST_GROWN_POSITIONS;
        } catch (BadRecordException bad) {
          problem = problem == null ? bad.getMessage() : problem;
        }
      }
      complete &= part.isWhole() && !part.has(line);
    }
    if (lines.isEmpty() && problem != null && !rules.choosesBothEnds()) {
      throw head.refusal(start, problem + "; " + ONE_A_LINE);
    }
    return complete && partsLeft == 0;
  }
}
