package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Utf8;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads lines such as {@code a b c}, {@code a: b, c} and {@code a -> [b, c]}. */
public final class AdjacencyFeed extends ListFeed {
  private static final Pattern AFTER_SOURCE =
      Pattern.compile(":(?=[ \\t\\[]|$)|(?<=^\\d{1,20}):|->");

  private final String separators;
  private final String commentMarks;
  private final NameFolding folding;

  /** Names are split at any of the separators, and lose the spaces around them. */
  public AdjacencyFeed(
      InputStream in, String separators, String commentMarks, NameFolding folding) {
    super(in);
    this.separators = separators;
    this.commentMarks = commentMarks;
    this.folding = folding;
  }

  @Override
  void read(String text, Batch batch) {
    String line = text.trim();
    if (line.isEmpty() || commentMarks.indexOf(line.charAt(0)) >= 0) {
      return;
    }
    Matcher mark = AFTER_SOURCE.matcher(line);
    List<String> names =
        new ArrayList<>(
            split(
                mark.find()
                    ? line.substring(0, mark.start())
                        + separators.charAt(0)
                        + line.substring(mark.end())
                    : line,
                separators));
    names.replaceAll(String::trim);
    names.removeIf(String::isEmpty);
    int last = names.size() - 1;
    if (last > 0 && names.get(1).startsWith("[") && names.get(last).endsWith("]")) {
      names.set(1, names.get(1).substring(1));
      names.set(last, names.get(last).substring(0, names.get(last).length() - 1));
    }
    names.replaceAll(this::tidy);
    names.removeIf(String::isEmpty);
    if (!names.isEmpty()) {
      add(batch, names.get(0), names.subList(1, names.size()));
    }
  }

  private String tidy(String word) {
    String name = word.trim();
    boolean opens = name.startsWith("\"");
    if (name.indexOf('{') == 0 || opens != (name.length() > 1 && name.endsWith("\""))) {
      throw BadRecordException.ofLayout(
          "expected names alone, with no attributes and no separator inside quotes (--delimiter names the separator)");
    }
    name =
        opens || (name.length() > 1 && name.startsWith("'") && name.endsWith("'"))
            ? name.substring(1, name.length() - 1)
            : name;
    byte[] utf8 = name.getBytes(ISO_8859_1);
    return folding == NameFolding.NONE || !Utf8.isValid(utf8, 0, utf8.length)
        ? name
        : new String(folding.fold(new String(utf8, UTF_8)).getBytes(UTF_8), ISO_8859_1);
  }
}
