package io.dicut.files.internal.engine;

import java.util.List;

/**
 * What one reading of a file met.
 *
 * @param records the edges read, with loops and repeats
 * @param rejects the bad lines skipped
 * @param firstRejects the place and cause of the first few of those
 */
public record ReadCounts(long records, long loops, long rejects, List<String> firstRejects) {}
