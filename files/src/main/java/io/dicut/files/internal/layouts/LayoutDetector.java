package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.ForeignFormats;
import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.files.internal.bytes.TextFile;
import io.dicut.files.internal.parsers.ChunkParser;
import io.dicut.files.internal.parsers.Chunks;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.SampleReview;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.rows.internal.survey.FlagFieldReview;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Detects a file's format and layout from its first bytes and lines.
 *
 * @param chunkBytes how much text a thread parses at a time
 * @param doubts collects what there is to say about the guesses
 */
public record LayoutDetector(FileOptions options, int chunkBytes, List<Warning> doubts) {
  public Layout detect(List<RawFile> files) {
    List<RawFile> filled = files.stream().filter(file -> file.size() > 0).toList();
    if (options.format().equals("parquet")
        || (options.format().equals("auto")
            && !filled.isEmpty()
            && ParquetLayout.matches(filled.get(0)))) {
      return ParquetLayout.of(filled.isEmpty() ? files : filled, this);
    }
    FileHead head =
        new FileHead(
            (filled.isEmpty() ? files : filled)
                .stream().map(file -> TextFile.of(file, options.encoding(), doubts)).toList());
    FileHead.Line from = head.skip(options.skipLines());
    boolean auto = options.format().equals("auto");
    RowRules rules = options.rules();
    String format = auto ? format(head, from) : options.format();
    if (Set.of("mtx", "dimacs", "metis", "adjlist").contains(format)
        && (rules.choosesAnEnd()
            || rules.uses().stream().anyMatch(use -> !use.role().equals("weight")))) {
      throw new InvalidInputException(
          head.name()
              + ": "
              + RowOrigin.FILE.flags()
              + " and the other flags that name a column do not apply to Matrix Market, DIMACS, METIS or adjacency lists");
    }
    if (rules.weight() != null && Set.of("metis", "adjlist").contains(format)) {
      throw new InvalidInputException(
          head.name() + ": --weight-column does not apply to METIS or adjacency lists");
    }
    return switch (format) {
      case "edges", "csv", "tsv" ->
          new TableLayout(head, from, this).layout(auto && isUndirected(head, from));
      case "jsonl" -> JsonLinesLayout.of(head, from, this);
      case "mtx" -> NumberedLayout.matrixMarket(head, from, this);
      case "dimacs" -> NumberedLayout.dimacs(head, from, this);
      case "metis" -> ListLayout.metis(head, from, this);
      case "adjlist" -> ListLayout.adjacency(head, from, this);
      default ->
          throw new InvalidInputException(
              "--file-format takes auto, edges, jsonl, parquet, adjlist, metis, mtx or dimacs, not "
                  + Text.quote(format));
    };
  }

  /**
   * Checks the fields other than the ends, and takes the time format and the decimal mark from the
   * sample.
   */
  FieldSurvey survey(Sample all, EndColumns ends) {
    FlagFieldReview named = new FlagFieldReview(all, options.rules());
    doubts.addAll(named.doubts());
    RowRules rules =
        named
            .timeFormat()
            .map(format -> options.rules().with(RowRules.TIME_FORMAT, format))
            .orElse(options.rules());
    FieldSurvey survey = FieldSurvey.of(named.kept(), ends, rules, options.multiEdges());
    doubts.addAll(survey.doubts());
    return survey;
  }

  /** Checks the guess of the ends against the sampled rows that meet the filter. */
  SampleReview review(Sample all, EndColumns guess, boolean splitByGuess) {
    Sample kept = new FlagFieldReview(all, options.rules()).kept();
    SampleReview review =
        SampleReview.of(kept.rows().isEmpty() ? all : kept, guess, options.rules(), splitByGuess);
    doubts.addAll(review.doubts());
    return review;
  }

  void warn(WarningCode code, String text) {
    doubts.add(code.warning(text));
  }

  void refuse(String text) {
    doubts.add(Warning.refusal(text));
  }

  void note(String text) {
    doubts.add(Warning.note(text));
  }

  Function<InputStream, Supplier<FilePart.Filler>> parsedBy(Supplier<ChunkParser> parsers) {
    return Chunks.parsedBy(parsers, chunkBytes);
  }

  private String format(FileHead head, FileHead.Line from) {
    FileHead.Line first = head.firstWithout("#%/", from);
    ForeignFormats.refuseText(
        head.name(),
        head.text,
        TextBytes.skipIndent(head.text, first.offset()),
        head.text.length - Long.BYTES);
    if (NumberedLayout.isMatrixMarket(head, from)) {
      return "mtx";
    }
    if (NumberedLayout.isDimacs(head, from)) {
      return "dimacs";
    }
    if (!options.rules().choosesAnEnd()
        && options.header() == null
        && ListLayout.isMetis(head, from)) {
      return "metis";
    }
    return JsonLinesLayout.matches(head.string(head.firstWithout("#/", from))) ? "jsonl" : "edges";
  }

  /** Reads the first line of a KONECT file, which says what kind of network follows. */
  private boolean isUndirected(FileHead head, FileHead.Line from) {
    String first = head.string(from);
    if (first.matches("%\\s*bip\\s+\\w+")) {
      throw head.refusal(
          from,
          "a bipartite KONECT network numbers its two sides apart, so all its edges are cut; to read the numbers as one set, use --file-format edges");
    }
    boolean undirected = first.matches("%\\s*sym\\s+\\w+");
    if (undirected) {
      note(
          "KONECT marks this network as undirected, so each line is an edge both ways; --file-format edges reads it one way");
    }
    return undirected;
  }

  /**
   * Returns how many rows to sample from the next part, so that the sample spreads over many parts.
   */
  static int quota(int rowsLeft, int partsLeft) {
    return Math.min(rowsLeft, Math.max(20, rowsLeft / partsLeft));
  }
}
