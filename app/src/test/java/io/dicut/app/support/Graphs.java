package io.dicut.app.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** Generated graph files. */
public final class Graphs {
  private Graphs() {}

  public static Path generate(Path folder, String family, int vertices, int edges) {
    Path file = folder.resolve(family + "-" + edges + ".txt");
    Cli made = Cli.run("generate", family, "--vertices", vertices, "--edges", edges, "-o", file);
    assertThat(made.exit()).as(made.err()).isZero();
    return file;
  }
}
