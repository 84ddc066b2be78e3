package io.dicut.app.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The earlier releases, built from the history. */
public final class Releases {
  public static final String V0_1 = "e4e7226";
  public static final String V0_2 = "49bf9d5";
  public static final String V0_3 = "d22e2d4";

  private Releases() {}

  /** Runs a command of a release, with the brake from these tests on its class path. */
  public static DicutProcess start(String commit, Path folder, Object... args) throws IOException {
    Path source = Files.createDirectories(Path.of("target", "release-" + commit).toAbsolutePath());
    if (!Files.exists(source.resolve("target/dicut/built"))) {
      String build = "git -C \"$0\" archive " + commit + " | tar -x && ./dicut --version";
      DicutProcess building =
          new DicutProcess(
              new ProcessBuilder("sh", "-c", build, System.getProperty("dicut.root"))
                  .directory(source.toFile()),
              folder);
      assertThat(building.exit()).as(building.err()).isZero();
    }
    String classPath =
        source.resolve("target/dicut/lib")
            + "/*"
            + File.pathSeparator
            + Brake.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    return new DicutProcess(
        new ProcessBuilder(
            Cli.words(
                DicutProcess.java(folder, classPath), "io.dicut.app.cli.Main", List.of(args))),
        folder);
  }
}
