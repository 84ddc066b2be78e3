package io.dicut.bench.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** One row of a history. Its time is in milliseconds. */
public record Row(String source, String target, double weight, long time) {
  /**
   * Reads a file with blanks or commas between its columns, in order of time. Columns count from 1,
   * times are seconds, and a weight column of 0 is none.
   */
  public static List<Row> read(Path file, int timeColumn, int weightColumn) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        BufferedReader lines =
            new BufferedReader(
                new InputStreamReader(
                    file.toString().endsWith(".gz") ? new GZIPInputStream(in) : in, UTF_8))) {
      return lines
          .lines()
          .map(line -> line.strip().split("[\\s,]+", -1))
          .filter(
              cells ->
                  cells.length >= Math.max(timeColumn, weightColumn)
                      && !cells[0].matches("[%#].*")
                      && cells[timeColumn - 1].matches("[\\d.]+"))
          .map(
              cells ->
                  new Row(
                      cells[0],
                      cells[1],
                      weightColumn == 0 ? 1 : Double.parseDouble(cells[weightColumn - 1]),
                      (long) (1000 * Double.parseDouble(cells[timeColumn - 1]))))
          .filter(row -> !row.source.equals(row.target) && row.weight > 0)
          .sorted(Comparator.comparingLong(Row::time))
          .toList();
    }
  }
}
