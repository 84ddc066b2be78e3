package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.text.Text;

/**
 * Where rows come from. Messages name {@code --source-column} for a file and {@code --source-field}
 * for a topic.
 */
public enum RowOrigin {
  FILE("column"),
  TOPIC("field");

  private final String noun;

  RowOrigin(String noun) {
    this.noun = noun;
  }

  /** Returns a flag such as {@code id-field} as users of this origin spell it. */
  public String flag(String name) {
    return "--" + name.replace("-field", "-" + noun);
  }

  public String sourceFlag() {
    return "--source-" + noun;
  }

  public String targetFlag() {
    return "--target-" + noun;
  }

  public String weightFlag() {
    return "--weight-" + noun;
  }

  public String flags() {
    return sourceFlag() + " and " + targetFlag();
  }

  /** Returns the flags that choose two columns, as a shell takes them. */
  public String choosing(String source, String target) {
    return sourceFlag()
        + " "
        + Text.shellWord(source)
        + " "
        + targetFlag()
        + " "
        + Text.shellWord(target);
  }
}
