package io.dicut.files.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.files.internal.parsers.ChunkParser;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.sketch.InvalidInputException;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** The cases are in two tables, where a slash between blanks ends a line and ~ is a tab. */
class LayoutTest {
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "readable.txt", delimiterString = "||", quoteCharacter = '`')
  void aFileGivesItsEdgesAndSaysHow(
      String file, String edges, @Nullable String flags, @Nullable String note) {
    for (String lineEnd : new String[] {"\n", "\r\n", "\r"}) {
      for (String last : new String[] {"", lineEnd}) {
        Reading reading = Reading.of(text(file, lineEnd) + last, split(flags));
        assertThat(String.join(" / ", reading.edges())).isEqualTo(edges.replace('~', '\t'));
        boolean warns = note != null && note.startsWith("warning: ");
        assertThat(warns ? String.join("\n", reading.warnings()) : reading.notes())
            .contains(note == null ? "" : warns ? note.substring("warning: ".length()) : note);
        assertThat(reading.warnings().isEmpty()).as("%s", reading.warnings()).isEqualTo(!warns);
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "refused.txt", delimiterString = "||", quoteCharacter = '`')
  void aDoubtfulFileIsRefusedWithTheCauseAndTheWayOut(
      String file, String cause, String remedy, @Nullable String flags) {
    assertThatThrownBy(() -> Reading.of(text(file, "\r\n"), split(flags)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("graph", cause, remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "'%3$d %1$d %2$d', 2, 3",
    "'%1$d %3$d %2$d', 1, 3",
    "'10.0.0.%1$d 4%2$d%1$d 10.0.0.%2$d', 1, 3"
  })
  void aColumnOfSmallNumbersIsNoEndForMeetingAFewVertices(String format, int source, int target) {
    Random random = new Random(1);
    String text =
        Stream.generate(
                () -> format.formatted(random.nextInt(60), random.nextInt(60), random.nextInt(4)))
            .limit(300)
            .collect(Collectors.joining("\n"));
    assertThat(Reading.of(text).warnings())
        .singleElement()
        .asString()
        .contains("--source-column " + source + " --target-column " + target);
    assertThat(Reading.of(text, "--source-column", "1", "--target-column", "2").warnings())
        .isEmpty();
  }

  @Test
  void weightsThatMeetTheVerticesOfAOneSidedGraphRaiseNoDoubt() {
    Random random = new Random(1);
    String text =
        Stream.generate(
                () ->
                    random.nextInt(50)
                        + " "
                        + (100 + random.nextInt(5000))
                        + " "
                        + random.nextInt(60))
            .limit(2000)
            .collect(Collectors.joining("\n"));
    assertThat(Reading.of(text).warnings()).isEmpty();
  }

  @Test
  void wholeAmountsWithPointsBetweenTheirThousandsAreDoubted() {
    String text = "from;to;sum\na;b;1.250\nb;c;75\nc;a;12.000\na;c;900";
    assertThat(Reading.of(text, "--weight-column", "sum").warnings())
        .singleElement()
        .asString()
        .contains("'1.250'", "--decimal-mark");
    assertThat(Reading.of(text, "--weight-column", "sum", "--decimal-mark", "comma").warnings())
        .isEmpty();
    assertThat(Reading.of(text + "\nb;a;2.5", "--weight-column", "sum").warnings()).isEmpty();
  }

  @Test
  void aFileOfNoLinesOrOnlyCommentsHasNoEdges() {
    for (String text : new String[] {"", "\n\n", "# nothing\n% here", "source,target\n"}) {
      assertThat(Reading.of(text).counts().records()).isZero();
    }
  }

  @Test
  void skippedLinesAreCountedAndTheFirstFewNamed() {
    Reading reading = Reading.of("a b\n" + "lone\n".repeat(9) + "b c\nc c\n", Reading.SKIP);
    assertThat(reading.edges()).containsExactly("a>b", "b>c", "c>c");
    assertThat(reading.counts().rejects()).isEqualTo(9);
    assertThat(reading.counts().loops()).isEqualTo(1);
    assertThat(reading.counts().firstRejects()).hasSize(5).first().asString().contains("line 2");
  }

  @Test
  void anOpenQuoteTakesNoGoodLineWithIt() {
    Reading reading = Reading.of("a,b\n\"b,c\nc,d\nd,\"e\"\n", Reading.SKIP);
    assertThat(reading.edges()).containsExactly("a>b", "c>d", "d>e");
    assertThat(reading.counts().rejects()).isEqualTo(1);
  }

  @Test
  void aChangeOfHabitPastTheSampledLinesIsNotMisread() {
    String tabs = "a\tb\n".repeat(300);
    assertThat(Reading.of(tabs + "New York\tLos Angeles\nc d").edges())
        .endsWith("New York>Los Angeles", "c>d");
    assertThatThrownBy(() -> Reading.of("a b\n".repeat(300) + "New York\tLos Angeles"))
        .hasMessageContainingAll("line 301", "--delimiter tab");
    assertThatThrownBy(() -> Reading.of("1\t2\t5\n".repeat(300) + "3\t\t5"))
        .hasMessageContainingAll("line 301", "the target is empty");
  }

  @Test
  void spacesInAHeaderDoNotShiftTheColumnsOfManyNumbers() {
    String rows = "1\t2\t5\t7\t9\n".repeat(300);
    assertThat(Reading.of("Edge Kind\tTo Node\tFrom Node\tx\ty\n" + rows).edges())
        .containsOnly("5>2");
  }

  @Test
  void namesAndLinesPastTheirLimitsAreRefused() {
    String longest = "x".repeat(Limits.NAME_BYTES);
    assertThat(Reading.of("a " + longest).edges()).containsExactly("a>" + longest);
    assertThatThrownBy(() -> Reading.of("a x" + longest))
        .hasMessageContaining("longer than the limit of 4096 bytes");
    for (int length : new int[] {ChunkParser.LONGEST_LINE, 5 * ChunkParser.LONGEST_LINE}) {
      for (String before : new String[] {"", "a b\n", "a,b\n\"open,\n"}) {
        assertThatThrownBy(() -> Reading.of(before + "c d " + "x".repeat(length), Reading.SKIP))
            .hasMessageContaining("the line is longer than 262144 bytes");
      }
    }
  }

  @Test
  void aQuotedLineCannotActOnTheTerminal() {
    assertThatThrownBy(() -> Reading.of("a b\n\u001b[2J"))
        .hasMessageContaining("\\u001b[2J")
        .hasMessageNotContaining("\u001b");
  }

  private static String text(String file, String lineEnd) {
    return file.replace(" / ", lineEnd).replace('~', '\t');
  }

  private static String[] split(@Nullable String flags) {
    return flags == null ? new String[0] : flags.split(" ");
  }
}
