package io.dicut.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.config.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Writes a backtest as one HTML file: the page of {@code watch}, with its data embedded. */
public final class BacktestPage {
  /** The most bytes of results that are kept, which bounds both the heap and the file. */
  public static final long MOST_BYTES = 24 << 20;

  private final History history;

  public BacktestPage(String title) {
    history = new History(title, MOST_BYTES, false);
  }

  public void add(RunResult result) {
    history.keep(result, false);
  }

  public void write(Path path, Settings settings) {
    try {
      // Line 1 is the status, and line 2 the list of graphs. Each further line is one graph: its
      // points, then their results, separated by tabs. The page parses only the graph it shows.
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (Writer out = new OutputStreamWriter(new GZIPOutputStream(packed), UTF_8)) {
        out.write(Views.setup("backtest", history, settings) + "\n" + Views.graphs(history) + "\n");
        for (History.Latest latest : history.latest()) {
          List<Point> points = history.points(latest.graph());
          out.write(Views.points(points).toString());
          for (Point point : points) {
            out.write("\t" + Views.result(point));
          }
          out.write("\n");
        }
      }
      Files.writeString(
          path, Page.load(Base64.getEncoder().encodeToString(packed.toByteArray())).html());
    } catch (IOException e) {
      throw new DicutException("cannot write the page to " + path + ": " + e.getMessage(), e);
    }
  }
}
