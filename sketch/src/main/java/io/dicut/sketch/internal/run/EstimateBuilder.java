package io.dicut.sketch.internal.run;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Cut;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Leader;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.StopReason;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** An estimate that an algorithm is still filling in. Users see it only as an {@link Estimate}. */
public final class EstimateBuilder implements Estimate {
  private static final double RANDOM_CUT = 0.25;

  private final Options options;
  private final int budget;
  private final Regime regime;
  private final double estimate;
  private final Map<String, Double> constants = new LinkedHashMap<>();
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> sourceWarnings = new ArrayList<>();
  private OptionalDouble lower = OptionalDouble.empty();
  private OptionalDouble upper = OptionalDouble.empty();
  private OptionalDouble effectiveSamples = OptionalDouble.empty();
  private OptionalDouble samplingError = OptionalDouble.empty();
  private OptionalDouble coreValue = OptionalDouble.empty();
  private List<Leader> leadingSources = List.of();
  private List<Leader> leadingSinks = List.of();
  private Optional<Cut> cut = Optional.empty();
  private OptionalLong vertices = OptionalLong.empty();
  private OptionalDouble totalWeight = OptionalDouble.empty();
  private Optional<StopReason> stopReason = Optional.empty();
  private long edges;
  private boolean edgesExact;
  private long storedEdges;
  private int passes;

  public EstimateBuilder(Options options, int budget, Regime regime, double estimate) {
    this.options = options;
    this.budget = budget;
    this.regime = regime;
    this.estimate = estimate;
  }

  public EstimateBuilder withBounds(double lower, double upper) {
    this.lower = OptionalDouble.of(lower);
    this.upper = OptionalDouble.of(upper);
    return this;
  }

  public EstimateBuilder withEdges(long edges, boolean exact) {
    this.edges = edges;
    this.edgesExact = exact;
    return this;
  }

  public EstimateBuilder withStoredEdges(long storedEdges) {
    this.storedEdges = storedEdges;
    return this;
  }

  public EstimateBuilder withPasses(int passes) {
    this.passes = passes;
    return this;
  }

  public EstimateBuilder withEffectiveSamples(double samples) {
    effectiveSamples = OptionalDouble.of(samples);
    return this;
  }

  public EstimateBuilder withSamplingError(double error) {
    samplingError = OptionalDouble.of(error);
    return this;
  }

  public EstimateBuilder withCoreValue(double value) {
    coreValue = OptionalDouble.of(value);
    return this;
  }

  public EstimateBuilder withConstant(String name, double value) {
    constants.put(name, value);
    return this;
  }

  public EstimateBuilder withLeaders(List<Leader> sources, List<Leader> sinks) {
    leadingSources = List.copyOf(sources);
    leadingSinks = List.copyOf(sinks);
    return this;
  }

  public EstimateBuilder withCut(Cut cut) {
    this.cut = Optional.of(cut);
    return this;
  }

  public EstimateBuilder withWarning(WarningCode code, String text) {
    return withWarning(code.warning(text));
  }

  public EstimateBuilder withWarning(Warning warning) {
    warnings.add(warning);
    return this;
  }

  /** Adds a warning of a user's edge source, which comes printed and may have a code of its own. */
  public EstimateBuilder withSourceWarning(String printed) {
    sourceWarnings.add(printed);
    return this;
  }

  public EstimateBuilder withVertices(long count) {
    vertices = OptionalLong.of(count);
    return this;
  }

  /** Sets the total weight, if the run has weights. */
  public EstimateBuilder withTotalWeight(double weight) {
    totalWeight = options.weighted() ? OptionalDouble.of(weight) : totalWeight;
    return this;
  }

  public EstimateBuilder withStopReason(StopReason reason) {
    stopReason = Optional.of(reason);
    return this;
  }

  /** Adds the warnings that follow from the figures alone, whichever algorithm found them. */
  public void warnOfFigures() {
    if (edges == 0 && edgesExact) {
      withWarning(WarningCode.EMPTY_GRAPH, "the graph has no edges, so the figures say nothing");
    } else if (edges > 0 && estimate < RANDOM_CUT) {
      withWarning(
          WarningCode.POOR_CUT,
          "the estimate is under a quarter, which even a random cut holds on average, so the best cut is larger; "
              + (regime == Regime.SWEPT ? "raise --max-passes" : "raise --budget")
              + ", or try another --seed");
    }
  }

  @Override
  public OptionalLong vertices() {
    return vertices;
  }

  @Override
  public OptionalDouble totalWeight() {
    return totalWeight;
  }

  @Override
  public Optional<StopReason> stopReason() {
    return stopReason;
  }

  @Override
  public double estimate() {
    return estimate;
  }

  @Override
  public OptionalDouble lower() {
    return lower;
  }

  @Override
  public OptionalDouble upper() {
    return upper;
  }

  @Override
  public double confidence() {
    return options.confidence();
  }

  @Override
  public long edges() {
    return edges;
  }

  @Override
  public boolean edgesExact() {
    return edgesExact;
  }

  @Override
  public Regime regime() {
    return regime;
  }

  @Override
  public long storedEdges() {
    return storedEdges;
  }

  @Override
  public int budget() {
    return budget;
  }

  @Override
  public int passes() {
    return passes;
  }

  @Override
  public Algorithm algorithm() {
    return options.algorithm();
  }

  @Override
  public long seed() {
    return options.seed();
  }

  @Override
  public OptionalDouble effectiveSamples() {
    return effectiveSamples;
  }

  @Override
  public OptionalDouble samplingError() {
    return samplingError;
  }

  @Override
  public OptionalDouble coreValue() {
    return coreValue;
  }

  @Override
  public Map<String, Double> constants() {
    return Collections.unmodifiableMap(constants);
  }

  @Override
  public List<Leader> leadingSources() {
    return leadingSources;
  }

  @Override
  public List<Leader> leadingSinks() {
    return leadingSinks;
  }

  /** Returns the warnings, less those that the options ignore. */
  @Override
  public List<String> warnings() {
    Set<String> ignored = options.ignoredWarnings();
    return Stream.concat(
            warnings.stream()
                .filter(
                    warning -> warning.code() == null || !ignored.contains(warning.code().label()))
                .map(Warning::print),
            sourceWarnings.stream()
                .filter(
                    printed -> Warning.labelOfPrinted(printed).filter(ignored::contains).isEmpty()))
        .toList();
  }

  @Override
  public Optional<Cut> cut() {
    return cut;
  }
}
