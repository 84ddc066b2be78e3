package io.dicut.app.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.TestApp;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs each Java block of the library's page. */
class LibraryExamplesTest {
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;

  static Stream<String> examples() throws IOException {
    String page = Files.readString(Path.of(System.getProperty("dicut.root"), "docs", "library.md"));
    return Pattern.compile("(?s)```java\\R(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1));
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("examples")
  void anExamplePrintsWhatItsLastCommentSays(String example) throws Exception {
    assertThat(example).doesNotContain(".internal.");
    app.createCompactedTopic(1).edge("k", "a", "b");
    Map<Boolean, String> parts =
        example
            .replace("127.0.0.1:9092", app.servers)
            .replace("my-app", app.id)
            .replace("examples/", System.getProperty("dicut.root") + "/examples/")
            .replace("\"edges\"", '"' + app.topic + '"')
            .lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "%s\npublic class Example { public static void run(java.io.PrintStream out) {\n%s\n} }"
                .formatted(parts.get(true), parts.get(false).replace("System.out", "out")));

    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, printed, printed, "-proc:none", source.toString());
    assertThat(status).as(printed.toString()).isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      loader
          .loadClass("Example")
          .getMethod("run", PrintStream.class)
          .invoke(null, new PrintStream(printed, true));
    }

    assertThat(printed.toString().strip())
        .isEqualTo(example.substring(example.lastIndexOf("// ") + 3).strip());
  }
}
