package io.dicut.rows.internal.ends;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Text with fields in braces, such as <code>{bank}/{account}</code>, which stands for one value.
 *
 * <p>In a name, different values never join into the same text: a value before a separator gets a
 * backslash before each backslash, and before each character that starts that separator.
 */
public final class Template {
  private static final Pattern FIELD = Pattern.compile("\\{([^{}]+)}");

  private final List<String> paths;
  // The text before each field, and after the last.
  private final byte[][] literals;
  private final boolean isName;

  private Template(List<String> paths, byte[][] literals, boolean isName) {
    this.paths = paths;
    this.literals = literals;
    this.isName = isName;
  }

  /** Tells whether a flag's value is a template, unless the row has a field of that very name. */
  public static boolean isOne(RowRules.Use use) {
    return use.takesTemplate() && (use.path().indexOf('{') >= 0 || use.path().indexOf('}') >= 0);
  }

  /** Returns the fields that a flag reads: those of its template, or the one that it names. */
  public static List<String> pathsOf(RowRules.Use use) {
    List<String> paths =
        isOne(use)
            ? FIELD.matcher(use.path()).results().map(field -> field.group(1)).toList()
            : List.of();
    return paths.isEmpty() ? List.of(use.path()) : paths;
  }

  /** Reads a flag's template, or throws {@link IllegalArgumentException} with a whole message. */
  public static Template parse(RowRules.Use use) {
    List<String> literals = List.of(FIELD.split(use.path(), -1));
    boolean isName = !use.role().equals("time");
    String subject = use.flag() + " " + Text.quote(use.path());
    if (literals.stream().anyMatch(text -> text.contains("{") || text.contains("}"))) {
      throw new IllegalArgumentException(
          subject
              + " is no template: each { needs a field's name and a }, as in '{bank}/{account}'");
    }
    if (isName && literals.subList(1, literals.size() - 1).contains("")) {
      throw new IllegalArgumentException(
          subject
              + " would join 1 and 23 as it does 12 and 3; put a separator between its fields, as in '{bank}/{account}'");
    }
    return new Template(
        pathsOf(use),
        literals.stream().map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new),
        isName);
  }

  public List<String> paths() {
    return paths;
  }

  /** Sets a field to the joined values, which must all be text or numbers. */
  public void join(Field[] values, Field into) {
    int most = literals[0].length;
    for (int at = 0; at < values.length; at++) {
      most += 2 * values[at].length() + literals[at + 1].length;
    }
    byte[] joined = into.buffer(most);
    int length = append(literals[0], joined, 0);
    for (int at = 0; at < values.length; at++) {
      byte[] after = literals[at + 1];
      boolean escapes = isName && at < values.length - 1;
      byte separator = escapes ? after[0] : 0;
      byte escape = (byte) (separator == '\\' ? '%' : '\\');
      byte[] text = values[at].bytes();
      for (int from = values[at].offset(), to = from + values[at].length(); from < to; from++) {
        byte next = text[from];
        if (escapes && (next == separator || next == escape)) {
          joined[length++] = escape;
        }
        joined[length++] = next;
      }
      length = append(after, joined, length);
    }
    into.setCheckedName(joined, 0, length);
  }

  /** Joins sampled values. Returns empty text if one is empty. */
  public String join(List<String> values) {
    Field joined = FieldTree.holding("");
    if (!values.contains("")) {
      join(values.stream().map(FieldTree::holding).toArray(Field[]::new), joined);
    }
    return joined.text();
  }

  private static int append(byte[] literal, byte[] joined, int from) {
    int length = from;
    for (byte next : literal) {
      joined[length++] = next;
    }
    return length;
  }
}
