package io.dicut.sketch.internal.pass;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A reusable view of one edge. Its names stay in the reader's buffer, and are copied only if a pass
 * keeps them.
 */
public final class NamedEdge {
  private byte[] sourceBytes = {};
  private int sourceOffset;
  private int sourceLength;
  private long source;
  private byte[] targetBytes = {};
  private int targetOffset;
  private int targetLength;
  private long target;
  private double weight = 1;

  public void set(String sourceName, String targetName, double newWeight) {
    byte[] from = Fingerprints.utf8(sourceName);
    byte[] to = Fingerprints.utf8(targetName);
    setSource(from, 0, from.length);
    setTarget(to, 0, to.length);
    weight = newWeight;
  }

  public void setSource(byte[] utf8, int offset, int length) {
    sourceBytes = utf8;
    sourceOffset = offset;
    sourceLength = length;
    source = Fingerprints.ofName(utf8, offset, length);
  }

  public void setTarget(byte[] utf8, int offset, int length) {
    targetBytes = utf8;
    targetOffset = offset;
    targetLength = length;
    target = Fingerprints.ofName(utf8, offset, length);
  }

  /** Sets the weight, which is otherwise 1. An edge of no weight is no edge. */
  public void setWeight(double weight) {
    this.weight = weight;
  }

  public double weight() {
    return weight;
  }

  /** Assigns a number to a vertex, given its fingerprint and its name in UTF-8. */
  public interface Numberer {
    int number(long fingerprint, byte[] name, int from, int length);
  }

  public int numberSource(Numberer numberer) {
    return numberer.number(source, sourceBytes, sourceOffset, sourceLength);
  }

  public int numberTarget(Numberer numberer) {
    return numberer.number(target, targetBytes, targetOffset, targetLength);
  }

  public long source() {
    return source;
  }

  public long target() {
    return target;
  }

  public long pairId() {
    return Fingerprints.ofPair(source, target);
  }

  public boolean isLoop() {
    return source == target;
  }

  public int sourceLength() {
    return sourceLength;
  }

  public int targetLength() {
    return targetLength;
  }

  /** Appends the source's name, and then the target's. */
  public void writeNames(ByteBuffer out) {
    out.put(sourceBytes, sourceOffset, sourceLength).put(targetBytes, targetOffset, targetLength);
  }

  public byte[] copySourceName() {
    return Arrays.copyOfRange(sourceBytes, sourceOffset, sourceOffset + sourceLength);
  }

  public byte[] copyTargetName() {
    return Arrays.copyOfRange(targetBytes, targetOffset, targetOffset + targetLength);
  }
}
