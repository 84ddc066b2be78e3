package io.dicut.files.internal.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.files.internal.bytes.Compression;
import io.dicut.sketch.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
  private static final String TRIANGLE = "Åland b\nb c\nc Åland\n";
  private static final List<String> EDGES = List.of("Åland>b", "b>c", "c>Åland");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aByteOrderMarkNamesTheEncodingAndIsNoPartOfAName(String charset) {
    String twoFilesJoined = "\ufeff" + TRIANGLE.replace("\nc", "\n\ufeffc");
    assertThat(Reading.of(twoFilesJoined.getBytes(Charset.forName(charset))).edges())
        .isEqualTo(EDGES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
  void anUnmarkedEncodingIsRecognised(String charset) {
    assertThat(Reading.of(TRIANGLE.getBytes(Charset.forName(charset))).edges()).isEqualTo(EDGES);
  }

  @Test
  void aGuessedCodePageIsAnnouncedAndCanBeNamed() {
    byte[] bytes = "Москва Омск".getBytes(Charset.forName("windows-1251"));
    assertThat(Reading.of(bytes).notes()).contains("windows-1252", "--encoding");
    assertThat(Reading.of(bytes, "--encoding", "cp1251").edges()).containsExactly("Москва>Омск");
  }

  @Test
  void bytesOutsideTheEncodingAreABadLine() {
    byte[] mixed = join(TRIANGLE.getBytes(UTF_8), "Åland c".getBytes(ISO_8859_1));
    assertThatThrownBy(() -> Reading.of(mixed)).hasMessageContainingAll("line 4", "--encoding");
    byte[] wide = "\ufeffa b\nb cd".getBytes(UTF_16LE);
    assertThatThrownBy(() -> Reading.of(Arrays.copyOf(wide, wide.length - 1)))
        .hasMessageContainingAll("line 2", "--encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
  void everyMemberOfACompressedFileIsReadAndACutAnywhereIsAnError(String kind) throws IOException {
    byte[] member = pack(kind, TRIANGLE.getBytes(UTF_8));
    byte[] both = join(member, member);
    assertThat(Reading.of(both).edges()).hasSize(6).startsWith("Åland>b");
    for (int length = Compression.MAGIC_BYTES; length < both.length; length += 3) {
      byte[] cut = Arrays.copyOf(both, length == member.length ? length + 1 : length);
      assertThatThrownBy(() -> Reading.of(cut, Reading.SKIP))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("cut short");
    }
  }

  @Test
  void aCutFarIntoAGzipFileIsAnErrorToo() throws IOException {
    byte[] packed = pack("gz", "10 20\n".repeat(300_000).getBytes(UTF_8));
    assertThatThrownBy(() -> Reading.of(Arrays.copyOf(packed, packed.length - 20), Reading.SKIP))
        .hasMessageContaining("the gzip data is cut short");
  }

  @Test
  void archivesSpreadsheetsAndNoiseAreRefusedByName() throws IOException {
    assertThatThrownBy(() -> Reading.of(zip("[Content_Types].xml")))
        .hasMessageContainingAll("spreadsheet", "as CSV");
    assertThatThrownBy(() -> Reading.of(zip("edges.txt"))).hasMessageContainingAll("zip", "unpack");
    ByteArrayOutputStream tar = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
      out.putArchiveEntry(new TarArchiveEntry("edges.txt"));
      out.closeArchiveEntry();
    }
    assertThatThrownBy(() -> Reading.of(pack("gz", tar.toByteArray())))
        .hasMessageContainingAll("tar archive", "unpack");
    byte[] noise = new byte[10_000];
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> Reading.of(noise, Reading.SKIP)).hasMessageContaining("binary file");
  }

  @Test
  void aMissingFileAndAFolderAreNamed() {
    assertThatThrownBy(() -> Reading.open(folder.resolve("absent")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageEndingWith("absent: no such file");
    assertThatThrownBy(() -> Reading.open(folder)).hasMessageContaining("a folder with no parts");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPipeIsSpooledSoThatItCanBeReadTwice() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    List<Path> before = spools();
    Process writer =
        new ProcessBuilder("sh", "-c", "printf 'a b\\nb c\\n' > \"$0\"", pipe.toString()).start();
    List<Path> spooled;
    try (GraphFile file = Reading.open(pipe)) {
      spooled = spools().stream().filter(path -> !before.contains(path)).toList();
      for (int reading = 0; reading < 2; reading++) {
        assertThat(file.read(KeyedEdgeSink.NOWHERE, share -> {}).records()).isEqualTo(2);
      }
    }
    assertThat(writer.waitFor()).isZero();
    assertThat(spooled).anyMatch(Files::notExists);
  }

  private static List<Path> spools() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      return files.filter(path -> path.getFileName().toString().startsWith("dicut-input")).toList();
    }
  }

  private static byte[] pack(String kind, byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(kind, packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static byte[] zip(String entry) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      out.putNextEntry(new ZipEntry(entry));
    }
    return packed.toByteArray();
  }

  private static byte[] join(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
