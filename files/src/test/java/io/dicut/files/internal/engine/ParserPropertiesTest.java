package io.dicut.files.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import io.dicut.rows.internal.text.Utf8;
import io.dicut.sketch.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Writes random graphs in random ways, and reads them back in chunks of random size. */
class ParserPropertiesTest {
  private static final String[] LINE_ENDS = {"\n", "\r\n", "\r"};
  private static final String[] LETTERS = "a b Z 0 7 _ - . # % é 中 😀 ? \\".split(" ");
  private static final String[] HOSTILE = {" ", "\t", ",", ";", "\"", "|", "'", "x", "é", "#"};
  private static final ObjectMapper JSON = new ObjectMapper();

  @Property(tries = 200, seed = "1")
  void anEdgeListSurvivesAnyBlanksCommentsAndLineEnds(@ForAll long seed) {
    Random random = new Random(seed);
    String[] blanks = {" ", "\t", "  ", " \t", "\t\t"};
    String[] padding = {"", "", "", " ", "\t"};
    boolean weighted = random.nextBoolean();
    StringBuilder text = new StringBuilder("first\tedge" + (weighted ? "\t1\n" : "\n"));
    List<String> edges = new ArrayList<>(List.of("first>edge"));
    text.append("second edge" + (weighted ? " 1\n" : "\n"));
    edges.add("second>edge");
    for (int left = random.nextInt(40); left > 0; left--) {
      String source = "v" + word(random, LETTERS);
      String target = "v" + word(random, LETTERS);
      edges.add(source + ">" + target);
      text.append(pick(random, padding)).append(source).append(pick(random, blanks)).append(target);
      text.append(weighted ? pick(random, blanks) + random.nextInt(9) : "");
      text.append(pick(random, padding)).append(pick(random, LINE_ENDS));
      text.append(pick(random, new String[] {"", "", "", "\n", "# a \"remark\n", "% b c\n"}));
    }
    assertThat(read(random, text).edges()).isEqualTo(edges);
  }

  @Property(tries = 200, seed = "2")
  void aQuotedTableKeepsAnyNameInAnyColumn(@ForAll long seed) {
    Random random = new Random(seed);
    String delimiter = pick(random, new String[] {",", ";", "|"});
    List<String> header = new ArrayList<>(List.of("Source", "Target", "remark"));
    Collections.shuffle(header, random);
    StringBuilder text = new StringBuilder(String.join(delimiter, header) + "\n");
    List<String> edges = new ArrayList<>();
    for (int left = random.nextInt(40); left > 0; left--) {
      Map<String, String> row =
          Map.of(
              "Source", word(random, random.nextBoolean() ? HOSTILE : LETTERS),
              "Target", word(random, random.nextBoolean() ? HOSTILE : LETTERS),
              "remark", word(random, new String[] {"\n", "\r\n", "a,b", "\"", "#", "", "x"}));
      edges.add(row.get("Source") + ">" + row.get("Target"));
      List<String> fields = header.stream().map(name -> quote(random, row.get(name))).toList();
      text.append(String.join(delimiter, fields)).append(pick(random, LINE_ENDS));
    }
    assertThat(read(random, text).edges()).isEqualTo(edges);
  }

  @Property(tries = 100, seed = "3")
  void jsonLinesKeepAnyName(@ForAll long seed) throws JsonProcessingException {
    Random random = new Random(seed);
    ObjectWriter writer =
        random.nextBoolean()
            ? JSON.writer()
            : JSON.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);
    StringBuilder text = new StringBuilder();
    List<String> edges = new ArrayList<>();
    for (int left = 1 + random.nextInt(30); left > 0; left--) {
      Object source = random.nextBoolean() ? word(random, HOSTILE) : random.nextLong();
      String target = word(random, LETTERS);
      edges.add(source + ">" + target);
      text.append("{\"tags\":[{\"from\":1}],\"to\":" + writer.writeValueAsString(target));
      text.append(",\"from\":" + writer.writeValueAsString(Map.of("id", source)) + "}");
      text.append(pick(random, LINE_ENDS));
    }
    assertThat(read(random, text).edges()).isEqualTo(edges);
  }

  @Property(tries = 100, seed = "4")
  void numberedFormatsGiveEachEntryAndItsMirror(@ForAll long seed) {
    Random random = new Random(seed);
    boolean dimacs = random.nextBoolean();
    boolean both = random.nextBoolean();
    int entries = random.nextInt(30);
    StringBuilder text =
        new StringBuilder(
            dimacs
                ? "c made up\np %s 9 %d\n".formatted(both ? "edge" : "sp", entries)
                : "%%%%MatrixMarket matrix coordinate real %s\n%%\n9 9 %d\n"
                    .formatted(both ? "symmetric" : "general", entries));
    List<String> edges = new ArrayList<>();
    for (int left = entries; left > 0; left--) {
      int source = 1 + random.nextInt(9);
      int target = 1 + random.nextInt(9);
      edges.add(source + ">" + target);
      if (both && source != target) {
        edges.add(target + ">" + source);
      }
      text.append(dimacs ? (both ? "e " : "a ") : " ").append("0".repeat(random.nextInt(2)));
      text.append(source + "\t" + target + " -1.5e3").append(pick(random, LINE_ENDS));
    }
    assertThat(read(random, text).edges()).isEqualTo(edges);
  }

  @Property(tries = 500, seed = "5")
  void anyTextIsReadOrRefusedAndAlikeInChunksOfAnySize(@ForAll long seed) {
    Random random = new Random(seed);
    String[] pieces = {
      "a", "b", "1", "22", " ", " ", "\t", ",", ",", ";", "\"", "\n", "\n", "\n", "\r", "#", "%",
      "é", "\u00a0", "\ufeff", "src", "dst", "{", "}", "[", ":"
    };
    StringBuilder text =
        new StringBuilder(pick(random, new String[] {"", "a,b\n".repeat(30), "1 2\n".repeat(30)}));
    for (int left = random.nextInt(12); left > 0; left--) {
      text.append(word(random, pieces));
    }
    assertThat(outcome(() -> read(random, text, Reading.SKIP)))
        .isEqualTo(outcome(() -> Reading.of(text.toString(), Reading.SKIP)));
  }

  @Property(tries = 150, seed = "6")
  void theQuickWayAgreesWithTheCarefulOne(@ForAll long seed) {
    Random random = new Random(seed);
    String delimiter = pick(random, new String[] {" ", "\t", ","});
    String[] pieces = {"a", "1", "#", "abcdefgh", "!", "-", "", delimiter, delimiter, " ", "\t"};
    String start =
        ("x" + delimiter + "y" + (random.nextBoolean() ? delimiter + "z" : "") + "\n").repeat(200);
    StringBuilder plain = new StringBuilder(start);
    StringBuilder marked = new StringBuilder(start);
    for (int left = 30; left > 0; left--) {
      String line = "v" + word(random, pieces) + word(random, pieces) + "\n";
      plain.append(line);
      // A byte-order mark changes no meaning, but keeps a line off the fast path.
      marked.append('\ufeff').append(line);
    }
    assertThat(read(random, plain, Reading.SKIP).edges())
        .isEqualTo(read(random, marked, Reading.SKIP).edges());
  }

  @Property(tries = 3000, seed = "7")
  void aCharacterIsWellFormedExactlyWhenTheJdkKeepsIt(@ForAll long seed) {
    Random random = new Random(seed);
    int[] leads = {0x80, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5};
    byte[] bytes = new byte[2 + random.nextInt(3)];
    bytes[0] = (byte) leads[random.nextInt(leads.length)];
    for (int at = 1; at < bytes.length; at++) {
      bytes[at] = (byte) (0x78 + random.nextInt(0x50));
    }
    String decoded = new String(bytes, UTF_8);
    boolean one =
        decoded.codePoints().count() == 1 && Arrays.equals(decoded.getBytes(UTF_8), bytes);
    assertThat(Utf8.characterLength(bytes, 0, bytes.length) == bytes.length).isEqualTo(one);
  }

  private static String outcome(Supplier<Reading> reading) {
    String outcome;
    try {
      outcome = reading.get().toString();
    } catch (InvalidInputException refusal) {
      outcome = refusal.getMessage();
    }
    return outcome.replaceAll("graph\\d+", "graph");
  }

  private static Reading read(Random random, StringBuilder text, String... flags) {
    return Reading.inChunksOf(1 + random.nextInt(64), text.toString().getBytes(UTF_8), flags);
  }

  private static String quote(Random random, String field) {
    boolean needed = !field.matches("[^\\s,;|\"#%]*");
    return needed || random.nextInt(4) == 0 ? '"' + field.replace("\"", "\"\"") + '"' : field;
  }

  private static String word(Random random, String[] letters) {
    StringBuilder word = new StringBuilder();
    for (int left = 1 + random.nextInt(5); left > 0; left--) {
      word.append(pick(random, letters));
    }
    return word.toString();
  }

  private static String pick(Random random, String[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
