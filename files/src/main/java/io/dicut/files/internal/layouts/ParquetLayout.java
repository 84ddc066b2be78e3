package io.dicut.files.internal.layouts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.bytes.Compression;
import io.dicut.files.internal.bytes.RawFile;
import io.dicut.files.internal.bytes.TextFile;
import io.dicut.files.internal.parsers.ColumnRoles;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.files.internal.parsers.ParquetPart;
import io.dicut.files.internal.parsers.ParquetRows;
import io.dicut.files.internal.parsers.PartColumns;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Works out what the columns of Parquet files mean, as for a table with a header. */
final class ParquetLayout {
  private static final int SAMPLED_ROWS = 10_000;
  private static final int SAMPLED_COLUMNS = 256;

  private ParquetLayout() {}

  static boolean matches(RawFile file) {
    return new String(new TextFile(file, Compression.NONE, UTF_8).first(5), ISO_8859_1)
        .matches("PAR1[\\x00-\\x08\\x0e-\\x1f]");
  }

  static Layout of(List<RawFile> files, LayoutDetector detector) {
    List<List<String>> headers = new ArrayList<>();
    List<List<List<String>>> sampled = new ArrayList<>();
    Set<String> repeated = new HashSet<>();
    long[] sizes = new long[files.size()];
    String list = detector.options().rules().each();
    int left = SAMPLED_ROWS;
    for (int part = 0; part < files.size(); part++) {
      try (ParquetRows cursor = ParquetRows.open(files.get(part), list)) {
        if (list != null && !cursor.hasItems()) {
          throw new InvalidInputException(
              files.get(part).name()
                  + ": --each "
                  + Text.quote(list)
                  + " names no list; the columns are "
                  + Text.list(cursor.names()));
        }
        List<String> header = cursor.names();
        headers.add(header);
        IntStream.range(0, header.size())
            .filter(cursor::isRepeated)
            .mapToObj(header::get)
            .forEach(repeated::add);
        sizes[part] = cursor.rows();
        cursor.select(
            IntStream.range(0, Math.min(header.size(), SAMPLED_COLUMNS)).boxed().toList());
        List<List<String>> rows = new ArrayList<>();
        for (int quota = LayoutDetector.quota(left, files.size() - part);
            rows.size() < quota && cursor.next();
            left--) {
          rows.add(cursor.cells());
        }
        sampled.add(rows);
      } catch (IOException e) {
        throw ParquetPart.damaged(files.get(part), e);
      }
    }
    List<PartColumns> columns = PartColumns.of(headers, files);
    List<String> names = columns.get(0).names();
    List<List<String>> rows =
        IntStream.range(0, files.size())
            .boxed()
            .flatMap(part -> sampled.get(part).stream().map(columns.get(part)::align))
            .toList();
    if (names.size() < 2) {
      throw new InvalidInputException(
          files.get(0).name() + " has one column, but an edge has two ends");
    }
    Sample sample =
        new Sample(
            RowOrigin.FILE, names, rows, list == null && LongStream.of(sizes).sum() == rows.size());
    ColumnChooser chooser =
        new ColumnChooser(files.get(0).name(), sample, columns.get(0), detector, false);
    ColumnRoles roles = chooser.roles(false, false);
    if (roles.used().last() >= names.size()) {
      throw new InvalidInputException(
          files.get(0).name() + " has only " + names.size() + " columns");
    }
    repeated.stream()
        .filter(name -> roles.ends().has(names.indexOf(name)))
        .findFirst()
        .ifPresent(name -> detector.doubts().add(0, listAsEnd(name)));
    List<FilePart> parts =
        IntStream.range(0, files.size())
            .<FilePart>mapToObj(
                part ->
                    new ParquetPart(
                        files.get(part),
                        sizes[part],
                        roles.in(columns.get(part), files.get(part).name())))
            .toList();
    return new Layout(
        "Parquet",
        parts,
        chooser.sample(),
        roles.survey(),
        false,
        List.of("--file-format parquet", chooser.choosing(roles)));
  }

  private static Warning listAsEnd(String name) {
    return Warning.refusal(
        Text.quote(name)
            + " holds lists, but a row must hold one edge; read each item as a row with --each "
            + Text.shellWord(name)
            + ", or choose other ends with "
            + RowOrigin.FILE.flags());
  }
}
