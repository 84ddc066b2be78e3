package io.dicut.files.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DuckDB writes the files, with code of its own. */
class ParquetTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"uncompressed", "snappy", "zstd", "gzip", "lz4_raw", "snappy, parquet_version v2"})
  void everyRowOfEveryGroupIsReadUnderAnyCodec(String codec) throws SQLException {
    Path file =
        write(
            "edges",
            "select i as id, i % 97 as src, 'é' || (i * 7 % 101) as dst, [i, i] as tags from range(20000) t(i)",
            ", row_group_size 4096, compression " + codec);
    assertThat(Reading.edgesOf(file))
        .isEqualTo(
            IntStream.range(0, 20_000).mapToObj(at -> at % 97 + ">é" + at * 7 % 101).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          7::decimal(9,2) as src, 7::decimal(38,0) as dst                      | 7>7
          18446744073709551615::ubigint as src, 4294967295::uinteger as dst    | 18446744073709551615>4294967295
          7.0::double as src, '\\x00\\xFF'::blob as dst                         | 7>00ff
          {'id': 1, 'name': 'x'} as payer, {'id': 2} as payee                  | 1>2
          timestamp '2024-01-01 00:00:00' as at_time, 'a' as "to", uuid '00000000-0000-0000-0000-000000000001' as "from" | 00000000-0000-0000-0000-000000000001>a
          1 as "0", 2 as "1"                                                   | 1>2
          """)
  void aValueNamesTheVertexThatItWouldOnATopic(String columns, String edge) throws SQLException {
    assertThat(Reading.edgesOf(write("edges", "select " + columns, ""))).containsExactly(edge);
  }

  @ParameterizedTest
  @ValueSource(strings = {"double", "float", "decimal(9,2)", "decimal(38,18)", "varchar"})
  void anAmountOfAnyTypeIsAWeight(String type) throws SQLException {
    List<Double> weights = new ArrayList<>();
    try (GraphFile file =
        Reading.open(
            write("amounts", "select 1 src, 2 dst, 1234.5::" + type + " amount", ""),
            "--weight-column",
            "amount")) {
      file.read(
          new KeyedEdgeSink((key, source, target, weight) -> weights.add(weight), key -> {}),
          share -> {});
    }
    assertThat(weights).containsExactly(1234.5);
  }

  @Test
  void nullsListsAndOtherCodecsAreNamed() throws SQLException {
    Path nulls = write("nulls", "from (values (1, 2), (2, 3), (3, null)) t(src, dst)", "");
    assertThatThrownBy(() -> Reading.edgesOf(nulls))
        .hasMessageContainingAll("row 3", "the target is null");
    assertThat(Reading.edgesOf(nulls, Reading.SKIP)).containsExactly("1>2", "2>3");
    Path lists = write("lists", "select 1 as src, [2, 3] as dst", "");
    assertThatThrownBy(() -> Reading.edgesOf(lists))
        .hasMessageContainingAll("'dst' holds lists", "one edge");
    Path brotli = write("brotli", "select 1 as src, 2 as dst", ", compression brotli");
    assertThatThrownBy(() -> Reading.edgesOf(brotli)).hasMessageContainingAll("BROTLI", "snappy");
  }

  @Test
  void eachItemOfAListIsARow() throws SQLException {
    Path file =
        write(
            "legs",
            "select i as payer, case when i % 7 > 0 then list_transform(range(i % 4), j -> {'payee': i + j + 1}) end as legs from range(9000) t(i)",
            ", row_group_size 2048");
    assertThat(Reading.edgesOf(file, "--each", "legs"))
        .isEqualTo(
            IntStream.range(0, 9000)
                .filter(at -> at % 7 > 0)
                .boxed()
                .flatMap(
                    at -> IntStream.range(0, at % 4).mapToObj(item -> at + ">" + (at + item + 1)))
                .toList());
    Path nulls = write("nulls", "from (values (1, [2, 3]), (2, [1, null])) t(src, dst)", "");
    assertThatThrownBy(() -> Reading.edgesOf(nulls, "--each", "dst"))
        .hasMessageContainingAll("row 2", "the target is null");
    assertThatThrownBy(() -> Reading.edgesOf(nulls, "--each", "src"))
        .hasMessageContaining("'src' names no list");
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws SQLException, IOException {
    Path file = write("edges", "select 1 as src, 2 as dst", "");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 9));
    assertThatThrownBy(() -> Reading.edgesOf(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cannot be read as Parquet");
  }

  @Test
  void aPartitionedFolderIsOneTable() throws SQLException {
    Path table =
        write(
            "table",
            "select i % 2 as day, i as src, i + 1 as dst from range(4) t(i)",
            ", partition_by day");
    assertThat(Reading.edgesOf(table)).containsExactly("0>1", "2>3", "1>2", "3>4");
    write("table/other", "select 1 as dst, 2 as src", "")
        .toFile()
        .renameTo(table.resolve("other.parquet").toFile());
    assertThat(Reading.edgesOf(table)).endsWith("3>4", "2>1");
    assertThat(Reading.edgesOf(table, "--where", "day=1")).containsExactly("1>2", "3>4");
    write("table/third.parquet", "select 1 as dst, 2 as origin", "");
    assertThatThrownBy(() -> Reading.edgesOf(table))
        .hasMessageContainingAll("third.parquet has no column 'src'", "dst, origin");
  }

  private Path write(String name, String query, String options) throws SQLException {
    Path file = folder.resolve(name);
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute("copy (%s) to '%s' (format parquet%s)".formatted(query, file, options));
    }
    return file;
  }
}
