package io.dicut.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the two real scripts in a bare checkout, with stand-ins for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String INNER = "app/src/dist/bin/dicut";
  private static final String MAVEN =
      """
      echo built >> ../builds
      echo chatter
      [ ! -f broken ] || exit 1
      sleep 0.3
      mkdir -p app/target/dicut-1/dicut-1 bench/target
      cp -R app/src/dist/bin app/target/dicut-1/dicut-1
      touch bench/target/dicut-bench-1.jar
      """;

  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void layOutACheckout() throws IOException {
    checkout = Files.createDirectories(folder.resolve("a checkout"));
    for (String file : List.of("pom.xml", "app/pom.xml", "app/src/main/Source")) {
      script(checkout.resolve(file), "");
    }
    for (String file : List.of("dicut", INNER)) {
      script(
          checkout.resolve(file),
          Files.readString(Path.of(System.getProperty("dicut.root"), file)));
    }
    script(folder.resolve("jdk/bin/mvn"), MAVEN);
    script(folder.resolve("jdk/bin/javac"), "");
    script(folder.resolve("jdk/bin/java"), "pwd -P; printf '%s\\n' \"$@\"");
    Files.createSymbolicLink(folder.resolve("link"), Path.of("a checkout/dicut"));
  }

  @Test
  void twoStartsShareOneBuildAndKeepTheirFolderAndArguments() throws Exception {
    for (Process process : List.of(start("jdk"), start("jdk"))) {
      List<String> lines =
          new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
      assertThat(process.waitFor()).isZero();
      assertThat(lines)
          .startsWith(folder.toRealPath().toString())
          .contains("-Xmx1g", "-XX:+UseZGC")
          .endsWith("io.dicut.app.cli.Main", "estimate", "my *.csv")
          .anyMatch(line -> line.endsWith("/lib/*:serde.jar"))
          .doesNotContain("chatter", "-XX:+UseSerialGC");
    }
    assertThat(Files.readAllLines(folder.resolve("builds"))).hasSize(1);
  }

  @Test
  void aChangedSourceIsBuiltAgainAndAFailedBuildRunsNothing() throws Exception {
    assertThat(start("jdk").waitFor()).isZero();
    Files.setLastModifiedTime(
        checkout.resolve("app/src/main/Source"), FileTime.from(Instant.now().plusSeconds(5)));
    Files.createFile(checkout.resolve("broken"));
    assertThat(failure(start("jdk"))).contains("chatter", "the build failed");
  }

  @Test
  void aMissingJdkIsNamed() throws Exception {
    assertThat(failure(start("absent"))).contains("JDK", "JAVA_HOME");
  }

  private static String failure(Process process) throws Exception {
    assertThat(process.getInputStream().readAllBytes()).isEmpty();
    String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isEqualTo(1);
    return errors;
  }

  private Process start(String javaHome) throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(folder.resolve("link").toString(), "estimate", "my *.csv");
    command.environment().put("PATH", folder.resolve("jdk/bin") + ":" + System.getenv("PATH"));
    command.environment().put("JAVA_HOME", folder.resolve(javaHome).toString());
    command.environment().put("DICUT_OPTS", "-Xmx1g -XX:+UseZGC");
    command.environment().put("DICUT_CLASSPATH", "serde.jar");
    return command.directory(folder.toFile()).start();
  }

  private static void script(Path path, String body) throws IOException {
    Files.createDirectories(path.getParent());
    Files.writeString(path, "#!/bin/sh\n" + body);
    assertThat(path.toFile().setExecutable(true)).isTrue();
  }
}
