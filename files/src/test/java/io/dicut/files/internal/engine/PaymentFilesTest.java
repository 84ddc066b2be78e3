package io.dicut.files.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of payments as people have them: each is read rightly, or says what settles it. */
class PaymentFilesTest {
  private static final String FIVE = "from,to,w / a,b,1.5 / b,c,2 / c,a,3 / a,c,4 / b,a,5.25";

  @TempDir Path folder;

  private Path write(String name, String lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(
        folder.resolve(name), lines.replace(" / ", "\n").replace('\'', '"') + "\n");
  }

  /** Returns the edges, their weight and any warnings. Flags are separated by semicolons. */
  private static String read(Path path, String flags) {
    String[] words =
        Stream.of(("weight-column w; " + flags).split(";\\s*"))
            .flatMap(flag -> Stream.of(("--" + flag).split(" ", 2)))
            .toArray(String[]::new);
    try (GraphFile file = Reading.open(path, words)) {
      Estimate found =
          FileEngine.estimate(file, Options.builder().weighted(true).build(), (pass, share) -> {});
      return (found.edges()
              + " "
              + found.totalWeight().orElseThrow()
              + " "
              + String.join(" ", found.warnings()))
          .strip();
    } catch (InvalidInputException e) {
      return "refused: " + e.getMessage();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      from,to,w,s / a,b,1,ok / b,c,,no / Total / c,a,2,ok          | where s=ok                | 2 3.0
      i,from,to,w / 1,a,b,1 / 2,b,c,2 / 1,a,c,4                    | id-column i               | 2 6.0
      i,from,to,w,op / 1,a,b,1,I / 2,b,c,2,I / 1,,,,D              | id-field i; delete-when op=D | 1 2.0
      i,from,to,w / 1,a,b, / 2,b,c,2 / 1,a,b,4                     | id-field i                | 2 6.0
      i,from,to,w,k / 1,a,b,1,undirected / 1,a,b,2,directed / 2,b,c,4,undirected | id-field i  | 3 10.0
      from,to,w,t / a,b,1,03/04/2026 / b,c,2,25/03/2026            | time-column t; since 2026-04-01 | 1 1.0
      from,to,w,t / a,b,1,2026-03-01 / b,c,2,2026-03-02            | time-field t; window 1d; until 2026-03-02 | 1 1.0
      {'op':'c','after':{'i':1,'src':1,'dst':2,'w':5}} / {'op':'c','after':{'i':2,'src':2,'dst':3,'w':1}} / {'op':'d','before':{'i':1}} / null | id-field i | 1 1.0
      {'schema':{'fields':[{'field':'w','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':{'src':1,'dst':2,'w':'AQI='}} | fold-names none | 1 2.58
      from;to;w / a;b;$1.250 / b;c;$20.400                         | decimal-mark comma        | 2 21650.0
      """)
  void aFileIsReadUnderItsFlags(String lines, String flags, String result) throws IOException {
    assertThat(read(write("payments", lines), flags)).isEqualTo(result);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      i,from,to,w / 1,a,b,1 / 2,b,c,2 / 1,a,b,                     | id-field i                | line 4: the weight is missing
      from,to,w / a,b,1                                            | where status=ok           | 'status' names no column of the header; it has from, to, w
      {'from':'a','to':'b','w':1}                                  | reverse-when side=C       | 'side', but no row has that field; the rows have from, to, w
      {'from':'a','to':'b','w':1,'t':5} / {'from':'a','to':'b','w':1,'at':5} | time-field t    | no field 't' (the row has from, to, w, at)
      from,to,w,t / a,b,1,03/04/2026                               | time-field t              | '03/04/2026' may start with the day or the month
      from,to,w,t / a,b,1,20260301                                 | time-field t; since 2026-01-01 | yyyyMMdd [early-times]
      from,to,w / a,b,1                                            | window 1d                 | need --time-column
      from,to,w / a,b,-1 / b,c,2                                   | fold-names none           | --reverse-when
      from;to;w / a;b;$1.250 / b;c;$20.400                         | fold-names none           | [decimal-mark]
      {'op':'c','after':{'src':1,'dst':2,'w':5}} / {'op':'u','after':{'src':1,'dst':2,'w':6}} | fold-names none | line 2: this line updates or deletes an earlier row
      """)
  void whatCannotBeReadAsItIsSaysWhy(String lines, String flags, String said) throws IOException {
    assertThat(read(write("payments", lines), flags)).contains(said);
  }

  @Test
  void aRowOfTotalsIsNamedAndTheAdviceOrTheCodeSilencesIt() throws IOException {
    Path report = write("report", FIVE + " / Summe,-,15.75");

    assertThat(read(report, "")).contains("--where 'from!=Summe'", "[total-row]");
    assertThat(read(report, "where from!=Summe")).isEqualTo("5 15.75");
    assertThat(read(report, "ignore-warning total-row")).isEqualTo("6 31.5");
    assertThat(read(write("large", FIVE + " / c,b,15.70"), "")).isEqualTo("6 31.45");
  }

  @Test
  void foldersAreColumnsAndPartsAreMatchedByName() throws IOException {
    write("csv/konto=a%2Fb/part-0.csv", "gegen,art,w / c,x,1 / d,y,2");
    write("csv/konto=c/part-0.csv", "w,neu,gegen,art / 4,n,a/b,x");
    write("json/from=a/day=1/part-0.json", "{'to':'b','w':1}");
    write("json/from=b/day=2/part-0.json", "{'to':'c','w':2}");

    assertThat(Reading.edgesOf(folder.resolve("csv"))).containsExactly("a/b>c", "a/b>d", "c>a/b");
    assertThat(read(folder.resolve("csv"), "where neu=")).isEqualTo("2 3.0");
    assertThat(Reading.edgesOf(folder.resolve("json"), "--where", "day>1")).containsExactly("b>c");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, day=1, Delta",
    "_spark_metadata/0, ., Spark",
    "metadata/00001-x.metadata.json, data, Iceberg",
    "metadata/v1.metadata.json, data/day=1, Iceberg",
    "day=1/_committed_77, day=1, Databricks"
  })
  void aFolderOfATableIsRefusedFromAboveAndFromInside(String log, String parts, String kind)
      throws IOException {
    write("t/" + log, "{}");
    write("t/" + parts + "/part-0.csv", FIVE);

    for (Path named : List.of(folder, folder.resolve("t"), folder.resolve("t/" + parts))) {
      assertThat(read(named, ""))
          .startsWith("refused")
          .contains(kind, "removed")
          .doesNotContain("folder of parts");
    }
  }

  @Test
  void aFlowLogsDeclaredFieldsAreItsHeaderAndOnlyAddressesAreAdvisedAsEnds() throws IOException {
    String rows =
        IntStream.range(0, 30)
            .mapToObj(
                at ->
                    "%d.5\t10.0.0.%d\t10.9.0.%d\t%d\t%d"
                        .formatted(1_700_000_000 + at, at % 3, at % 4, 1 + at % 7, 1 + at % 9))
            .collect(Collectors.joining(" / "));

    assertThat(
            read(
                write(
                    "conn.log",
                    "#path\tconn / #fields\tts\tid.orig_h\tid.resp_h\tw\tresp_pkts / #types\ttime\taddr\taddr\tcount\tcount / "
                        + rows
                        + " / #close\t2026"),
                ""))
        .isEqualTo("30 115.0");
    assertThatThrownBy(() -> Reading.edgesOf(write("bare.log", rows)))
        .hasMessageContaining("--source-column 2 --target-column 3");
  }
}
