package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.files.internal.parsers.JsonLinesParser;
import io.dicut.rows.internal.doubts.Doubt;
import io.dicut.rows.internal.doubts.EndReview;
import io.dicut.rows.internal.doubts.Review;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.Origin;
import io.dicut.rows.internal.ends.Pair;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.fields.Unpacker;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds where the lines of a JSON Lines file keep their ends, from the first of them. */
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

  static Layout of(Head head, Head.Line from, Layouts reading) {
    Head.Line start = head.firstWithout("#/", from);
    String first = head.string(start);
    if (first.equals("{") || first.matches("(?s)\\[\\s*([\\[{].*)?")) {
      throw head.refusal(start, ONE_DOCUMENT);
    }
    if (!head.has(start)) {
      head.requireNothingAfter(start);
    }
    RowRules rules = reading.options().rules();
    Sample sample = sample(head, start, rules);
    Pair ends = sample.rows().isEmpty() ? null : ends(head, start, sample, reading);
    if (ends != null) {
      rules =
          rules.withMark(
              reading.weigh(
                  sample, ends, rules.weight() == null ? -1 : sample.column(rules.weight())));
    }
    // The paths are fixed for the whole file, so a line that lacks one is a bad line.
    RowRules fixed =
        ends == null
            ? rules
            : rules.withEnds(
                rules.source() == null ? path(sample, ends.source()) : rules.source(),
                rules.target() == null ? path(sample, ends.target()) : rules.target());
    try {
      var unused = new JsonLinesParser(fixed);
    } catch (IllegalArgumentException e) {
      throw head.refusal(start, String.valueOf(e.getMessage()));
    }
    List<String> flags = new ArrayList<>(List.of("--file-format jsonl"));
    if (fixed.source() != null && fixed.target() != null) {
      reading.note(
          "JSON Lines: sources are at %s and targets at %s"
              .formatted(Text.quote(fixed.source()), Text.quote(fixed.target())));
      flags.add(Origin.FILE.choosing(fixed.source(), fixed.target()));
    }
    List<FilePart> parts =
        head.parts(
            start,
            part -> part.skip(reading.options().skipLines()),
            reading.parsedBy(() -> new JsonLinesParser(fixed)));
    return new Layout("JSON Lines", parts, sample, ends, flags);
  }

  private static String path(Sample sample, int column) {
    return sample.names().isEmpty() ? Integer.toString(column + 1) : sample.name(column);
  }

  private static @Nullable Pair ends(Head head, Head.Line start, Sample sample, Layouts reading) {
    RowRules rules = reading.options().rules();
    Optional<Pair> usual =
        sample.names().isEmpty() ? Optional.of(new Pair(0, 1)) : EndNames.find(sample.names());
    if (usual.isEmpty() && !rules.choosesBothEnds()) {
      if (sample.names().stream()
          .anyMatch(path -> path.matches("(.*\\.)?(links|edges|data)\\.1\\..*"))) {
        throw head.refusal(start, ONE_DOCUMENT);
      }
      reading
          .doubts()
          .add(
              Doubt.refusal(
                  "found no source and target among %s; name them with %s"
                      .formatted(
                          Text.quote(String.join(", ", sample.names())),
                          EndReview.suggestion(sample))));
      return null;
    }
    Pair guess =
        new Pair(
            rules.source() == null ? usual.orElseThrow().source() : sample.column(rules.source()),
            rules.target() == null ? usual.orElseThrow().target() : sample.column(rules.target()));
    if (guess.source() < 0 || guess.target() < 0) {
      return rules.choosesBothEnds() ? null : guess;
    }
    Review review = Review.of(sample, guess, rules, false);
    reading.doubts().addAll(review.doubts());
    return review.ends();
  }

  private static Sample sample(Head head, Head.Line start, RowRules rules) {
    FieldTree tree = FieldTree.ofEverything();
    JsonReader json = new JsonReader();
    Unpacker unpacker = new Unpacker();
    List<Map<String, String>> rows = new ArrayList<>();
    String problem = null;
    Head.Line line = start;
    for (;
        head.has(line) && rows.size() < SAMPLED_LINES;
        line = head.firstWithout("#/", head.after(line))) {
      int from = Bytes.skipIndent(head.text, line.offset());
      tree.clear();
      try {
        json.read(head.text, from, Bytes.lineEnd(head.text, from), tree.root());
        unpacker.unpack(tree);
        rows.add(tree.values());
      } catch (BadRecordException bad) {
        problem = problem == null ? bad.getMessage() : problem;
      }
    }
    if (rows.isEmpty() && problem != null && !rules.choosesBothEnds()) {
      throw head.refusal(start, problem + "; " + ONE_A_LINE);
    }
    return Sample.ofFields(Origin.FILE, rows, head.isWhole() && !head.has(line));
  }
}
