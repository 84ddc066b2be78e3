package io.dicut.sketch.internal.run;

import java.util.Collection;
import java.util.List;

/**
 * The kinds of warning that the algorithms give. Users name a kind by its code to ignore it, so a
 * code never changes once it is released.
 */
public enum SketchWarning {
  /** The graph has no edges. */
  EMPTY_GRAPH("empty-graph"),
  /** The cut holds under a quarter of the weight, which even a random cut holds on average. */
  POOR_CUT("poor-cut"),
  /** Sampled edges vanished or changed between the passes, so the interval is wider. */
  EDGES_CHANGED("edges-changed"),
  /** Edges vanished between the passes of a sweep, so the result is for the rest. */
  EDGES_VANISHED("edges-vanished"),
  /** Deleted edges or uneven partitions left a smaller sample than the budget allows. */
  SAMPLE_SHRANK("sample-shrank"),
  /** The budget allowed so few probes that the estimate is rough. */
  FEW_PROBES("few-probes"),
  /** The sampling error is larger than the epsilon that was asked for. */
  EPSILON_MISSED("epsilon-missed"),
  /** The paper's dense branch reports the optimum of a core-set, which is too high. */
  CORE_OVERFITS("core-overfits"),
  /** The paper's constants were given, but the graph took a branch that does not use them. */
  CONSTANTS_UNUSED("constants-unused"),
  /** The paper's sparse branch sampled too few neighbourhoods for a steady estimate. */
  FEW_SAMPLES("few-samples"),
  /** The paper's sampled neighbourhoods stand for too few of the edges. */
  LOW_COVERAGE("low-coverage"),
  /** The paper's algorithm made so few copies of each edge that its estimate is inflated. */
  FEW_COPIES("few-copies");

  private final String code;

  SketchWarning(String code) {
    this.code = code;
  }

  /** Returns the stable name of this kind, in kebab case. */
  public String code() {
    return code;
  }

  /** Returns {@code sentence} with this kind's code in brackets at its end. */
  public String text(String sentence) {
    return withCode(sentence, code);
  }

  /** Formats a warning of any module: the sentence, then the code in brackets. */
  public static String withCode(String sentence, String code) {
    return sentence + " [" + code + "]";
  }

  /** Returns the code at the end of a warning of any module, or the whole text if it has none. */
  public static String codeOf(String warning) {
    int start = warning.lastIndexOf(" [");
    return start >= 0 && warning.endsWith("]")
        ? warning.substring(start + 2, warning.length() - 1)
        : warning;
  }

  /** Returns the warnings, from any module, whose text does not end with one of the codes. */
  public static List<String> without(List<String> warnings, Collection<String> ignoredCodes) {
    return warnings.stream().filter(warning -> !ignoredCodes.contains(codeOf(warning))).toList();
  }
}
