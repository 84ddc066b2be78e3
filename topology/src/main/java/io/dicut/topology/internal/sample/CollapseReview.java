package io.dicut.topology.internal.sample;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.survey.UnusedFields;
import io.dicut.serdes.internal.edges.RecordInspector.Seen;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Warns when separate payments replace each other because they share a key or their ends, and the
 * user has not chosen an identity.
 *
 * @param replacements the sampled edges that took the place of an earlier one, each after that one
 * @param fields the unused fields of all the sampled edges
 */
record CollapseReview(
    List<Replacement> replacements, Sample sample, UnusedFields fields, String weight) {
  /** Two edges under one key, or between the same ends if they have no key. */
  record Replacement(Seen earlier, Seen later) {
    boolean differsIn(String field) {
      return !Objects.equals(earlier.fields().get(field), later.fields().get(field));
    }
  }

  Optional<Warning> doubt(boolean hasDeletes) {
    List<String> ids = replacements.isEmpty() ? List.of() : names(fields.ids());
    List<String> times = names(fields.times());
    int byEnds = 0;
    int byKey = 0;
    for (Replacement pair : replacements) {
      boolean otherId = ids.stream().anyMatch(pair::differsIn);
      boolean otherEdge = pair.differsIn(weight) || !pair.earlier.edge().equals(pair.later.edge());
      if (!isKnownByItsEnds(pair.later)) {
        // Updates of one payment may each have their own event id, but they
        // usually keep the amount and the ends.
        byKey += otherId && otherEdge ? 1 : 0;
      } else if (otherId
          || (ids.isEmpty()
              && !hasDeletes
              && (otherEdge || times.stream().anyMatch(pair::differsIn)))) {
        byEnds++;
      }
    }
    if (byEnds == 0 && 2 * byKey <= replacements.size()) {
      return Optional.empty();
    }
    boolean idsRepeat =
        hasDeletes
            || replacements.stream().anyMatch(pair -> ids.stream().noneMatch(pair::differsIn));
    return Optional.of(
        WarningCode.COLLAPSED_PAYMENTS.warning(
            (byEnds + byKey)
                + " of "
                + sample.rows().size()
                + " sampled records replace an earlier one with the same "
                + (replacements.get(0).later.identity() == Identity.PAIR ? "ends" : "key")
                + ", though they look like separate events, so their amounts do not add up; "
                + (ids.isEmpty() || !idsRepeat ? "--identity record counts every record" : "")
                + (ids.isEmpty()
                    ? ""
                    : (idsRepeat ? "" : ", and ") + fields.idFlag() + " counts each id once")));
  }

  private List<String> names(List<Integer> columns) {
    return columns.stream().map(sample::reference).toList();
  }

  /** Tells whether an edge's id is its two ends, or a key that spells them and nothing more. */
  private static boolean isKnownByItsEnds(Seen seen) {
    if (seen.identity() == Identity.PAIR) {
      return true;
    }
    String rest = new String(String.valueOf(seen.id()).getBytes(ISO_8859_1), UTF_8);
    for (String end :
        seen.edge().stream().sorted(Comparator.comparingInt(name -> -name.length())).toList()) {
      int at = rest.indexOf(end);
      if (at < 0) {
        return false;
      }
      rest = rest.substring(0, at) + rest.substring(at + end.length());
    }
    return rest.chars().noneMatch(Character::isDigit);
  }
}
