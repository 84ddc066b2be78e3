package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * One {@code --delete-when} rule: a row whose field has this value deletes its edge. Case is
 * ignored.
 */
public record DeleteRule(String field, String value) {
  /** Matches any value that is not empty, such as the time of a soft delete. */
  public static final String ANY = "*";

  /**
   * Reads {@code FIELD=VALUE}, or several with commas between them.
   *
   * @throws IllegalArgumentException with what was expected
   */
  public static List<DeleteRule> parse(String text) {
    List<DeleteRule> rules = new ArrayList<>();
    for (String rule : text.split(",(?=[^,=]+=)", -1)) {
      int equals = rule.indexOf('=');
      if (equals < 1 || equals == rule.length() - 1) {
        throw new IllegalArgumentException("FIELD=VALUE");
      }
      rules.add(
          new DeleteRule(rule.substring(0, equals).strip(), rule.substring(equals + 1).strip()));
    }
    return List.copyOf(rules);
  }

  public boolean matches(String held) {
    return value.equals(ANY) ? !held.isEmpty() : value.equalsIgnoreCase(held);
  }

  /** Returns the flag that gives this rule, as a shell takes it. */
  public String flag() {
    return "--delete-when " + Text.shellWord(field + "=" + value);
  }
}
