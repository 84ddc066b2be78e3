package io.dicut.rows.internal.ends;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExclusionFileTest {
  @TempDir Path folder;

  private ExcludedVertices read(byte[] bytes, NameFolding folding) throws IOException {
    return ExclusionFile.read(Files.write(folder.resolve("list"), bytes).toString(), folding);
  }

  private static boolean has(ExcludedVertices list, String name) {
    byte[] padded = ("[" + name + "]").getBytes(UTF_8);
    return list.contains(padded, 1, padded.length - 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void marksLineEndsOrderAndRepeatsDoNotMatter(String charset) throws IOException {
    String text = "\ufeffb \r\n\r\n#c\rZo\u00eb\n\ufeff#c\n\ud83d\ude00";
    ExcludedVertices list = read(text.getBytes(Charset.forName(charset)), NameFolding.NONE);

    List<String> names = List.of("\ud83d\ude00", "Zo\u00eb", "#c", "b ");
    assertThat(list.fingerprint()).isEqualTo(ExcludedVertices.of(names).fingerprint());
    assertThat(names).allMatch(name -> has(list, name));
    assertThat(List.of("b", "", "zo\u00eb")).noneMatch(name -> has(list, name));
  }

  @Test
  void theListIsFoldedAsTheRowsAre() throws IOException {
    assertThat(has(read(" ZOE\u0308  B\n".getBytes(UTF_8), NameFolding.ALL), "zo\u00eb b"))
        .isTrue();
    assertThat(read(" \n\n".getBytes(UTF_8), NameFolding.BLANKS).isEmpty()).isTrue();
    assertThat(read(new byte[0], NameFolding.NONE).isEmpty()).isTrue();
  }

  @Test
  void aLoneSurrogateExcludesNothing() {
    assertThat(has(ExcludedVertices.of(List.of("a" + (char) 0xD800)), "a?")).isFalse();
  }

  @Test
  void theStoredFingerprintDoesNotDrift() {
    assertThat(ExcludedVertices.NONE.fingerprint()).isZero();
    assertThat(ExcludedVertices.of(List.of("a", "b")).fingerprint())
        .isEqualTo(2342688198874690749L);
  }

  @Test
  void aMillionNamesAreHeldAndOneMoreIsRefused() throws IOException {
    Path file = folder.resolve("list");
    Files.write(file, IntStream.range(0, 1_000_000).mapToObj(at -> "v" + 2 * at).toList());
    ExcludedVertices list = ExclusionFile.read(file.toString(), NameFolding.NONE);
    assertThat(IntStream.range(0, 2_000_000).allMatch(at -> has(list, "v" + at) == (at % 2 == 0)))
        .isTrue();

    Files.writeString(file, "more", StandardOpenOption.APPEND);
    assertThatThrownBy(() -> ExclusionFile.read(file.toString(), NameFolding.NONE))
        .hasMessageEndingWith("more than the limit of 1000000 names");
  }

  @Test
  void anUnusableFileIsRefusedWithItsCause() {
    assertThatThrownBy(() -> ExclusionFile.read("no-such-list", NameFolding.NONE))
        .hasMessage("--exclude-vertices no-such-list: there is no such file");
    assertThatThrownBy(() -> ExclusionFile.read(folder.toString(), NameFolding.NONE))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(folder.toString());
    assertThatThrownBy(() -> read("a\r\nb\r\nZo\u00eb".getBytes(ISO_8859_1), NameFolding.NONE))
        .hasMessageEndingWith("line 3 is not text in UTF-8");
    assertThatThrownBy(() -> read("a\n".getBytes(UTF_16LE), NameFolding.NONE))
        .hasMessageEndingWith("line 1 is not text in UTF-8");
    assertThatThrownBy(() -> read("a,".repeat(5000).getBytes(UTF_8), NameFolding.NONE))
        .hasMessageContaining("line 1 is longer than a name may be");
  }
}
