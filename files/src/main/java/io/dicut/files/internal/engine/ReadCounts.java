package io.dicut.files.internal.engine;

import io.dicut.warnings.internal.Warning;
import java.util.List;

/**
 * The counts of one reading of a file.
 *
 * @param records the edges and deletes read, including loops and repeats
 * @param rejects the bad lines skipped
 * @param firstRejects the place and cause of the first few of those
 * @param doubts the warnings that only reading the whole file could raise
 */
public record ReadCounts(
    long records,
    long deletes,
    long loops,
    long rejects,
    List<String> firstRejects,
    List<Warning> doubts) {}
