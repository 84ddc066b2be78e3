package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.HostNames;
import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.text.Normalizer;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Looks for one vertex that is spelt in two ways, and so would be read as two. Two such spellings
 * are called twins here.
 */
record SpellingReview(Sample sample, EndColumns ends) {
  private static final int FEWEST_TWINS = 2;
  // Two sets of things, such as users and their tags, may well have a few words in common.
  private static final int NAMES_FOR_EACH_TWIN = 20;

  /**
   * Finds punctuation that stays attached to one end, as in {@code (a, b)}, {@code a: b} or {@code
   * src=a dst=b}. A vertex would then be spelt differently as a source and as a target.
   */
  Optional<Warning> strayPunctuation() {
    boolean file = sample.origin() == RowOrigin.FILE;
    for (String mark : List.of(",", ";", ":", "(", "[")) {
      boolean opens = mark.equals("(") || mark.equals("[");
      Optional<String> end =
          onlyEndThat(
              name ->
                  opens ? name.startsWith(mark) || leavesOpen(name, mark) : name.endsWith(mark));
      if (end.isPresent()) {
        String lists =
            file && mark.equals(":") ? "read an adjacency list with --file-format adjlist, " : "";
        return Optional.of(
            Warning.refusal(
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
                    Warning.refusal(
                        "every source starts with "
                            + Text.quote(label)
                            + ", which seems no part of its name; write the rows as JSON or as plain columns"));
  }

  /** Returns the doubts that hold however the columns were chosen. */
  List<Warning> doubts(NameFolding folding) {
    List<String> words = sample.ends(ends);
    words.removeIf(ValueKinds::isWhole);
    Optional<Warning> numbers = unlikeNumbers();
    Optional<Warning> twins = nearTwins(words, folding).or(() -> hostTwins(words, folding));
    if (numbers.isEmpty() && twins.isEmpty() && !words.isEmpty()) {
      twins = wholeTwins(words).or(() -> looseTwins(folding));
    }
    return Stream.concat(numbers.stream(), twins.stream()).toList();
  }

  /** Finds numbers that are written one way as sources and another way as targets. */
  private Optional<Warning> unlikeNumbers() {
    boolean sourcesAreNumbers =
        ValueKinds.mostly(sample.values(ends.source()), ValueKinds::isNumber);
    boolean targetsAreNumbers =
        ValueKinds.mostly(sample.values(ends.target()), ValueKinds::isNumber);
    if (sourcesAreNumbers && targetsAreNumbers) {
      // A data frame turns a column of integers into floats when one is missing.
      return onlyEndThat(name -> name.endsWith(".0"))
          .map(
              end ->
                  Warning.refusal(
                      "every %s is written like 1.0 and the other end like 1, which are different vertices; write both alike, or choose other columns with %s"
                          .formatted(end, sample.origin().flags())))
          .or(this::leadingZeros);
    }
    List<String> words = sample.values(sourcesAreNumbers ? ends.target() : ends.source());
    boolean encoded =
        sourcesAreNumbers != targetsAreNumbers
            && ValueKinds.mostly(
                words,
                word -> word.matches("([A-Za-z0-9+/]{4}){0,5}([A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?"))
            && words.stream().anyMatch(word -> word.endsWith("="));
    return encoded
        ? Optional.of(
            WarningCode.BASE64_END.warning(
                "one end holds numbers and the other Base64, as Connect writes decimals without their schema; set the connector's decimal.handling.mode to string, or the converter's schemas.enable to true"))
        : Optional.empty();
  }

  private Optional<Warning> leadingZeros() {
    for (EndColumns way : List.of(ends, ends.reversed())) {
      List<String> padded = sample.values(way.source());
      List<String> others = sample.values(way.target());
      Predicate<String> isPadded =
          name -> name.length() > 1 && name.charAt(0) == '0' && ValueKinds.isWhole(name);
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
                    WarningCode.NAME_SPELLINGS.warning(
                        "one end has leading zeros, as in "
                            + Text.quote(name)
                            + ", and the other has none, so they are different vertices; write both alike"));
      }
    }
    return Optional.empty();
  }

  /**
   * Finds one IP address in two spellings. Ports may be meant to tell services apart, so they count
   * only if no source is ever a target.
   */
  private Optional<Warning> hostTwins(List<String> words, NameFolding folding) {
    if (folding == NameFolding.HOSTS || words.stream().noneMatch(word -> word.indexOf(':') >= 0)) {
      return Optional.empty();
    }
    boolean portsDivide =
        Collections.disjoint(folded(ends.source(), folding), folded(ends.target(), folding));
    Map<String, String> spellings = new HashMap<>();
    for (String name : new LinkedHashSet<>(words)) {
      String host = NameFolding.HOSTS.fold(name);
      String twin =
          HostNames.isAddress(host) && (portsDivide || !name.matches(".*(]|\\.\\d+):\\d+"))
              ? spellings.putIfAbsent(host, name)
              : null;
      if (twin != null && !folding.fold(twin).equals(folding.fold(name))) {
        return Optional.of(twinsWarning(twin, name, "--fold-names hosts makes them one"));
      }
    }
    return Optional.empty();
  }

  /** Finds both 7 and 7.0, as when a file of integers has been joined with a file of floats. */
  private Optional<Warning> wholeTwins(List<String> words) {
    Set<String> names = new HashSet<>(sample.ends(ends));
    return words.stream()
        .filter(
            word ->
                word.endsWith(".0")
                    && ValueKinds.isWhole(withoutFraction(word))
                    && names.contains(withoutFraction(word)))
        .distinct()
        .skip(FEWEST_TWINS - 1)
        .findFirst()
        .map(word -> twinsWarning(withoutFraction(word), word, "write both alike"));
  }

  private static String withoutFraction(String number) {
    return number.substring(0, number.length() - ".0".length());
  }

  /**
   * Finds sources and targets that match only if case and outer punctuation are ignored, such as
   * {@code ada} and {@code @Ada}.
   */
  private Optional<Warning> looseTwins(NameFolding folding) {
    Set<String> sources = folded(ends.source(), folding);
    Set<String> targets = folded(ends.target(), folding);
    int shared = (int) sources.stream().filter(targets::contains).count();
    Map<String, String> bareTargets = new HashMap<>();
    targets.stream()
        .filter(target -> !sources.contains(target))
        .forEach(target -> bareTargets.put(bare(target), target));
    bareTargets.remove("");
    List<String> twins =
        sources.stream()
            .filter(source -> !targets.contains(source) && bareTargets.containsKey(bare(source)))
            .toList();
    if (twins.size() < FEWEST_TWINS
        || twins.size() <= shared
        || NAMES_FOR_EACH_TWIN * twins.size() < Math.min(sources.size(), targets.size())) {
      return Optional.empty();
    }
    String source = twins.get(0);
    String target = bareTargets.getOrDefault(bare(source), "");
    boolean folds = NameFolding.ALL.fold(source).equals(NameFolding.ALL.fold(target));
    return Optional.of(
        twinsWarning(
            source, target, folds ? "--fold-names all makes them one" : "write both ends alike"));
  }

  private Set<String> folded(int column, NameFolding folding) {
    return sample.values(column).stream()
        .map(folding::fold)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * Returns a name in lower case, without the punctuation around it. A leading minus stays, because
   * some graphs use it to tell two sets of ids apart.
   */
  private static String bare(String name) {
    int from = 0;
    int to = name.length();
    while (from < to && name.charAt(from) != '-' && !Character.isLetterOrDigit(name.charAt(from))) {
      from++;
    }
    while (to > from && !Character.isLetterOrDigit(name.charAt(to - 1))) {
      to--;
    }
    return name.substring(from, to).toLowerCase(Locale.ROOT);
  }

  private static Warning twinsWarning(String one, String other, String remedy) {
    return WarningCode.NAME_SPELLINGS.warning(
        Text.quote(one)
            + " and "
            + Text.quote(other)
            + " look like one vertex, but are read as two; "
            + remedy);
  }

  /**
   * Finds names that differ only in blanks or Unicode form. Case is ignored only in hexadecimal ids
   * and e-mail addresses, because it may tell other names apart.
   */
  private static Optional<Warning> nearTwins(List<String> names, NameFolding folding) {
    Map<String, String> spellings = new HashMap<>();
    for (String name : names) {
      boolean caseless = name.startsWith("0x") || name.indexOf('@') > 0;
      String folded =
          caseless
              ? NameFolding.ALL.fold(name)
              : Normalizer.normalize(NameFolding.BLANKS.fold(name), Normalizer.Form.NFC);
      String twin = spellings.putIfAbsent(folded, name);
      if (twin != null && !folding.fold(twin).equals(folding.fold(name))) {
        boolean blanks = NameFolding.BLANKS.fold(twin).equals(NameFolding.BLANKS.fold(name));
        return Optional.of(
            WarningCode.NAME_SPELLINGS.warning(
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

  /**
   * Returns "source" or "target" if a test holds for every value of that end and for no value of
   * the other.
   */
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

  private static boolean leavesOpen(String name, String bracket) {
    return name.contains(bracket) && !name.contains(")") && !name.contains("]");
  }
}
