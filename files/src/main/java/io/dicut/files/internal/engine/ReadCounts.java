package io.dicut.files.internal.engine;

import io.dicut.rows.internal.doubts.Doubt;
import java.util.List;

/**
 * What one reading of a file met.
 *
 * @param records the edges and deletes read, with loops and repeats
 * @param rejects the bad lines skipped
 * @param firstRejects the place and cause of the first few of those
 * @param doubts what only the whole file could show
 */
public record ReadCounts(
    long records,
    long deletes,
    long loops,
    long rejects,
    List<String> firstRejects,
    List<Doubt> doubts) {}
