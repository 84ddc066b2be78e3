package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.dicut.files.internal.bytes.Bytes;
import io.dicut.rows.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one JSON value a line. A path joins keys, and positions in arrays from 1, with dots. */
public final class JsonLinesParser extends Parser {
  private static final int DEEPEST = 64;
  private static final JsonFactory JSON =
      new JsonFactoryBuilder()
          // Python writes NaN, which does no harm in a field that is ignored.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
          .build();

  private final String sourcePath;
  private final String targetPath;
  private @Nullable String source;
  private @Nullable String target;

  /** Hears of each value that is neither an object nor an array. */
  private interface Leaves {
    void leaf(String path, JsonParser at) throws IOException, BadLine;
  }

  public JsonLinesParser(String sourcePath, String targetPath) {
    this.sourcePath = sourcePath;
    this.targetPath = targetPath;
  }

  public static List<String> paths(byte[] text, int from, int to) throws BadLine {
    List<String> paths = new ArrayList<>();
    walk(text, from, to, (path, at) -> paths.add(path));
    return paths;
  }

  @Override
  void read(Batch batch, int from, int to) throws BadLine {
    byte[] text = batch.text;
    int first = Bytes.skipIndent(text, from);
    if (text[first] == '#' || Bytes.startsWith(text, first, '/', '/')) {
      return;
    }
    source = null;
    target = null;
    walk(text, first, to, this::take);
    byte[] sourceName = encode(source, sourcePath);
    byte[] targetName = encode(target, targetPath);
    // Decoding never lengthens a name, so both fit where the line was.
    int split = first + sourceName.length;
    byte[] line = Arrays.copyOfRange(text, first, split + targetName.length);
    System.arraycopy(sourceName, 0, text, first, sourceName.length);
    System.arraycopy(targetName, 0, text, split, targetName.length);
    try {
      batch.addChecked(first, split, split, split + targetName.length);
    } catch (BadLine bad) {
      System.arraycopy(line, 0, text, first, line.length);
      throw bad;
    }
  }

  private void take(String path, JsonParser at) throws IOException, BadLine {
    if (path.equals(sourcePath)) {
      source = name(source, path, at);
    } else if (path.equals(targetPath)) {
      target = name(target, path, at);
    }
  }

  private static String name(@Nullable String earlier, String path, JsonParser at)
      throws IOException, BadLine {
    if (earlier != null) {
      throw new BadLine(Text.quote(path) + " is given twice");
    }
    if (at.currentToken() != JsonToken.VALUE_STRING
        && (!at.currentToken().isNumeric() || at.isNaN())) {
      throw new BadLine(Text.quote(path) + " is " + at.getText() + ", not a string or a number");
    }
    return at.getText();
  }

  private static byte[] encode(@Nullable String name, String path) throws BadLine {
    if (name == null) {
      throw new BadLine("there is no string or number at " + Text.quote(path));
    }
    byte[] bytes = name.getBytes(UTF_8);
    if (!new String(bytes, UTF_8).equals(name)) {
      throw new BadLine(Text.quote(path) + " holds half of a surrogate pair");
    }
    return bytes;
  }

  private static void walk(byte[] text, int from, int to, Leaves leaves) throws BadLine {
    if (text[from] != '{' && text[from] != '[') {
      throw new BadLine("expected a JSON object or array");
    }
    try (JsonParser parser = JSON.createParser(text, from, to - from)) {
      parser.nextToken();
      walk(parser, "", leaves);
      if (parser.nextToken() != null) {
        throw new BadLine("there is more than one JSON value");
      }
    } catch (JsonProcessingException e) {
      String cause = e.getOriginalMessage().split("[(:]", 2)[0].strip();
      throw new BadLine("not valid JSON (" + Text.quote(cause) + ")");
    } catch (IOException e) {
      throw new BadLine("not valid JSON");
    }
  }

  private static void walk(JsonParser parser, String prefix, Leaves leaves)
      throws IOException, BadLine {
    boolean object = parser.currentToken() == JsonToken.START_OBJECT;
    for (int position = 1; !parser.nextToken().isStructEnd(); position++) {
      String step = object ? parser.currentName() : Integer.toString(position);
      String path = prefix.isEmpty() ? step : prefix + step;
      if ((object ? parser.nextToken() : parser.currentToken()).isStructStart()) {
        walk(parser, path + '.', leaves);
      } else {
        leaves.leaf(path, parser);
      }
    }
  }
}
