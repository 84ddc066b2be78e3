package io.dicut.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFilesTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void theCutNeverOverwritesAGraphThatComesOnStandardInput(@TempDir Path folder) throws Exception {
    Path graph = Files.writeString(folder.resolve("graph.txt"), "a b\n");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "estimate",
                "-",
                "--cut-out=" + graph)
            .redirectInput(graph.toFile())
            .start();

    assertThat(process.getErrorStream()).asString(UTF_8).contains("would overwrite");
    assertThat(process.waitFor()).isEqualTo(2);
    assertThat(graph).hasContent("a b\n");
  }
}
