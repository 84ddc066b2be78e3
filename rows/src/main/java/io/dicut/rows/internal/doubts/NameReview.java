package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.Folding;
import io.dicut.rows.internal.ends.Origin;
import io.dicut.rows.internal.ends.Pair;
import io.dicut.rows.internal.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Looks at the ends of some edges for spellings that would make another graph than was meant. */
public record NameReview(Sample sample, Pair ends) {
  /** What a spreadsheet writes in a cell whose formula failed. */
  public static final List<String> CELL_ERRORS =
      List.of("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!");

  private static final Set<String> MISSING =
      Set.of("NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "\\N");
  private static final List<String> GOODS =
      List.of(
          "item",
          "movie",
          "product",
          "book",
          "song",
          "track",
          "artist",
          "business",
          "anime",
          "game",
          "video");

  /**
   * In {@code (a, b)}, {@code a: b} or {@code src=a dst=b}, a vertex would be spelt one way at each
   * end.
   */
  public Optional<Doubt> strayPunctuation() {
    boolean file = sample.origin() == Origin.FILE;
    for (String mark : List.of(",", ";", ":", "(", "[")) {
      boolean opens = mark.equals("(") || mark.equals("[");
      Optional<String> end =
          onlyEndThat(name -> opens ? name.startsWith(mark) : name.endsWith(mark));
      if (end.isPresent()) {
        String lists =
            file && mark.equals(":") ? "read an adjacency list with --file-format adjlist, " : "";
        return Optional.of(
            Doubt.refusal(
                "every %s has a '%s' that seems no part of its name; %sremove it, or confirm with %s"
                    .formatted(
                        end.get(), mark, lists, file ? "--delimiter" : sample.choosing(ends))));
      }
    }
    String first = sample.values(ends.source()).stream().findFirst().orElse("");
    String label = first.substring(0, first.indexOf('=') + 1);
    return label.length() < 2 || label.equals(first) || label.contains("?")
        ? Optional.empty()
        : onlyEndThat(name -> name.startsWith(label))
            .map(
                end ->
                    Doubt.refusal(
                        "every source starts with "
                            + Text.quote(label)
                            + ", which seems no part of its name; write the rows as JSON or as plain columns"));
  }

  /** Returns the doubts that hold however the columns were chosen. */
  public List<Doubt> spellings(Folding folding) {
    List<String> names = new ArrayList<>(sample.values(ends.source()));
    names.addAll(sample.values(ends.target()));
    List<Doubt> doubts = new ArrayList<>();
    unlikeNumbers().ifPresent(doubts::add);
    twoSetsOfIds().ifPresent(doubts::add);
    names.removeIf(Values::isWhole);
    // Among the codes of countries, NA is one too.
    boolean codes =
        names.size() > 2
            && Values.mostly(
                names, name -> name.length() == 2 && Character.isUpperCase(name.charAt(1)));
    names.stream()
        .filter(name -> (MISSING.contains(name) && !codes) || CELL_ERRORS.contains(name))
        .findFirst()
        .ifPresent(
            name ->
                doubts.add(
                    Doubt.warning(
                        Text.quote(name)
                            + " is read as a vertex, not as a missing value; if it is one, remove its rows")));
    nearTwins(names, folding).ifPresent(doubts::add);
    return doubts;
  }

  /** Numbers that are written one way at one end, and another at the other. */
  private Optional<Doubt> unlikeNumbers() {
    boolean sourcesAreNumbers = Values.mostly(sample.values(ends.source()), Values::isNumber);
    boolean targetsAreNumbers = Values.mostly(sample.values(ends.target()), Values::isNumber);
    if (sourcesAreNumbers && targetsAreNumbers) {
      // A data frame turns a column of integers into floats when one is missing.
      return onlyEndThat(name -> name.endsWith(".0"))
          .map(
              end ->
                  Doubt.refusal(
                      "every %s is written like 1.0 and the other end like 1, which are different vertices; write both alike, or choose other columns with %s"
                          .formatted(end, sample.origin().flags())))
          .or(this::leadingZeros);
    }
    List<String> words = sample.values(sourcesAreNumbers ? ends.target() : ends.source());
    boolean encoded =
        sourcesAreNumbers != targetsAreNumbers
            && Values.mostly(
                words,
                word -> word.matches("([A-Za-z0-9+/]{4}){0,5}([A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?"))
            && words.stream().anyMatch(word -> word.endsWith("="));
    return encoded
        ? Optional.of(
            Doubt.warning(
                "one end holds numbers and the other Base64, as Connect writes decimals without their schema; set the connector's decimal.handling.mode to string, or the converter's schemas.enable to true"))
        : Optional.empty();
  }

  private Optional<Doubt> leadingZeros() {
    for (Pair way : List.of(ends, ends.reversed())) {
      List<String> padded = sample.values(way.source());
      List<String> others = sample.values(way.target());
      Predicate<String> isPadded =
          name -> name.length() > 1 && name.charAt(0) == '0' && Values.isWhole(name);
      if (padded.stream().anyMatch(isPadded)
          && others.stream().noneMatch(isPadded)
          && padded.stream().allMatch(name -> name.length() == padded.get(0).length())) {
        Set<String> bare = new HashSet<>(others);
        return padded.stream()
            .filter(isPadded)
            .filter(name -> bare.contains(name.replaceFirst("^0+(?=.)", "")))
            .findFirst()
            .map(
                name ->
                    Doubt.warning(
                        "one end has leading zeros, as in "
                            + Text.quote(name)
                            + ", and the other has none, so they are different vertices; write both alike"));
      }
    }
    return Optional.empty();
  }

  /** User 7 and item 7 would be one vertex. */
  private Optional<Doubt> twoSetsOfIds() {
    Predicate<Integer> isGoods =
        column ->
            GOODS.stream()
                .anyMatch(
                    noun ->
                        Set.of(noun, noun + "id").contains(EndNames.plain(sample.name(column))));
    Predicate<Integer> isPeople =
        column ->
            EndNames.plain(sample.name(column)).startsWith("user")
                || EndNames.plain(sample.name(column)).startsWith("customer");
    boolean mixed =
        !sample.names().isEmpty()
            && isPeople.test(ends.source())
            && isGoods.test(ends.target())
            && !Collections.disjoint(
                new HashSet<>(sample.values(ends.source())), sample.values(ends.target()));
    return mixed
        ? Optional.of(
            Doubt.warning(
                sample.label(ends.source())
                    + " and "
                    + sample.label(ends.target())
                    + " seem to number different things, but equal numbers are read as one vertex; give each a prefix of its own"))
        : Optional.empty();
  }

  /** Case tells many names apart, but not hexadecimal ones or e-mail addresses. */
  private static Optional<Doubt> nearTwins(List<String> names, Folding folding) {
    Map<String, String> spellings = new HashMap<>();
    for (String name : names) {
      boolean caseless = name.startsWith("0x") || name.indexOf('@') > 0;
      String folded =
          caseless
              ? Folding.ALL.fold(name)
              : Normalizer.normalize(Folding.BLANKS.fold(name), Normalizer.Form.NFC);
      String twin = spellings.putIfAbsent(folded, name);
      if (twin != null && !folding.fold(twin).equals(folding.fold(name))) {
        boolean blanks = Folding.BLANKS.fold(twin).equals(Folding.BLANKS.fold(name));
        return Optional.of(
            Doubt.warning(
                "%s and %s differ only in %s, but are read as two vertices; --fold-names %s makes them one"
                    .formatted(
                        Text.quote(twin),
                        Text.quote(name),
                        blanks ? "their blanks" : "case or Unicode form",
                        blanks ? "blanks" : "all")));
      }
    }
    return Optional.empty();
  }

  /** Names the end of which something holds in every row, if it never holds of the other. */
  private Optional<String> onlyEndThat(Predicate<String> holds) {
    List<String> sources = sample.values(ends.source());
    List<String> targets = sample.values(ends.target());
    if (sources.isEmpty() || targets.isEmpty()) {
      return Optional.empty();
    }
    boolean inSources = holds.test(sources.get(0));
    return (inSources ? sources : targets).stream().allMatch(holds)
            && (inSources ? targets : sources).stream().noneMatch(holds)
        ? Optional.of(inSources ? "source" : "target")
        : Optional.empty();
  }
}
