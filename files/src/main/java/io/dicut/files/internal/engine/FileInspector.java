package io.dicut.files.internal.engine;

import io.dicut.files.internal.bytes.Folder;
import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Shows how a file would be read, from its start alone. */
public final class FileInspector {
  private static final long READ_WHOLE_BYTES = 1 << 20;

  private FileInspector() {}

  public static Inspection inspect(String pathOrDash, FileOptions options) {
    List<RawFile> files = Folder.partsOf(pathOrDash);
    try (GraphFile file = GraphFile.openAsItIs(pathOrDash, files, options)) {
      Layout layout = file.layout();
      List<List<String>> edges = new ArrayList<>();
      List<Warning> doubts = new ArrayList<>(file.doubts().toList());
      if (doubts.stream().noneMatch(doubt -> doubt.level() == Warning.Level.REFUSAL)) {
        firstEdges(layout.parts(), options.rules().excluded(), edges).ifPresent(doubts::add);
        if (files.stream().mapToLong(RawFile::size).sum() <= READ_WHOLE_BYTES) {
          wholeFile(file, doubts);
        }
      }
      String format = layout.format() + (files.size() > 1 ? ", in " + files.size() + " parts" : "");
      return new Inspection(
          format,
          layout.sample(),
          layout.survey() == null ? null : layout.survey().fields(),
          edges,
          List.of(),
          doubts,
          layout.flags());
    } catch (InvalidInputException e) {
      files.forEach(RawFile::close);
      return new Inspection(
          "unknown",
          new Sample(RowOrigin.FILE, List.of(), List.of(), false),
          null,
          List.of(),
          List.of(),
          List.of(Warning.refusal(String.valueOf(e.getMessage()))),
          List.of());
    }
  }

  /**
   * Adds the first few edges, and returns the refusal that a bad line among the first would bring.
   */
  private static Optional<Warning> firstEdges(
      List<FilePart> parts, ExcludedVertices excluded, List<List<String>> edges) {
    for (FilePart part : parts) {
      try (FilePart.Feed feed = part.open()) {
        FilePart.Filler filler = feed.newFiller();
        Batch batch = filler.batch();
        batch.leaveOut(excluded);
        boolean any = filler.next();
        for (int edge = 0;
            any && edge < batch.size() && edges.size() < Inspection.EDGES_SHOWN;
            edge++) {
          if (!batch.isDelete(edge)) {
            edges.add(List.of(batch.sourceName(edge), batch.targetName(edge)));
          }
        }
        if (!batch.firstRejects.isEmpty() || edges.size() == Inspection.EDGES_SHOWN) {
          // A line with an id may yet be replaced.
          return batch.firstRejects.stream()
              .filter(
                  reject ->
                      reject.entry() < 0
                          || reject.fault().isOfLayout()
                          || 2 * batch.rejects > batch.size())
              .findFirst()
              .map(
                  reject -> {
                    String cause = part.place(reject.line()) + ": " + reject.fault().getMessage();
                    return reject.fatal()
                            || reject.fault().isOfLayout()
                            || batch.rejects > batch.size()
                        ? Warning.refusal(cause)
                        : WarningCode.BAD_RECORDS.warning(cause);
                  });
        }
      } catch (IOException e) {
        throw part.unreadable(e);
      }
    }
    return Optional.empty();
  }

  private static void wholeFile(GraphFile file, List<Warning> doubts) {
    try {
      ReadCounts counts = file.scan(1, () -> batch -> {}, share -> {});
      counts.doubts().stream()
          .skip(counts.rejects() > 0 ? 1 : 0)
          .filter(doubt -> !file.rules().ignores(doubt))
          .forEach(doubts::add);
    } catch (InvalidInputException e) {
      doubts.add(Warning.refusal(String.valueOf(e.getMessage())));
    }
  }
}
