package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Parallel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A spin model as a symmetric matrix C with a zero diagonal, such that the best score is the
 * largest sᵀCs/2. The fields become couplings to one more spin.
 *
 * <p>The rows are coloured so that no two of one colour are coupled, and are split into blocks of
 * one colour. The blocks depend on the matrix alone, so the number of cores changes no result.
 */
final class CouplingMatrix {
  private static final int ENTRIES_PER_BLOCK = 1 << 13;
  // Waking another thread costs about as much as working through one block.
  private static final int LEAST_BLOCKS_TO_SHARE = 4;

  /** Works on the rows from one number up to another, and returns their part of a sum. */
  interface RowTask {
    double run(int from, int to);
  }

  final int[] starts;
  final int[] columns;
  final int[] entries;

  /**
   * The row of each of the model's vertices. The last row is the spin that the fields couple to.
   */
  final int[] rowOf;

  private final IntArrayList firstRowOfBlock = new IntArrayList();
  private final IntArrayList firstBlockOfColor = new IntArrayList();

  CouplingMatrix(SpinModel model) {
    int[] colors = colors(model);
    // Rows of equal length lie together, so that the processor predicts where their loops end.
    long[] keys = new long[model.size()];
    Arrays.setAll(keys, vertex -> ((long) colors[vertex] << Integer.SIZE) | model.width(vertex));
    int[] order = IntStream.range(0, model.size()).toArray();
    IntArrays.mergeSort(order, (one, other) -> Long.compare(keys[one], keys[other]));
    rowOf = new int[model.size()];
    for (int row = 0; row < order.length; row++) {
      rowOf[order[row]] = row;
    }
    int fieldRow = model.size();
    SpinModel renumbered =
        new SpinModel(
            new int[fieldRow + 1],
            sink -> {
              model.replayCouplings(order, rowOf, sink);
              for (int row = 0; row < fieldRow; row++) {
                sink.add(row, fieldRow, model.fields[order[row]]);
              }
            });
    starts = renumbered.starts;
    columns = renumbered.neighbors;
    entries = renumbered.couplings;
    for (int row = 0; row <= fieldRow; row++) {
      boolean newColor =
          row == 0 || row == fieldRow || colors[order[row]] != colors[order[row - 1]];
      if (newColor) {
        firstBlockOfColor.add(firstRowOfBlock.size());
      }
      if (newColor || starts[row] - starts[firstRowOfBlock.topInt()] >= ENTRIES_PER_BLOCK) {
        firstRowOfBlock.add(row);
      }
    }
    firstBlockOfColor.add(firstRowOfBlock.size());
    firstRowOfBlock.add(rows());
  }

  int rows() {
    return starts.length - 1;
  }

  /** Runs a task on all rows at once, and returns its sum. */
  double sum(RowTask task) {
    return sumBlocks(0, firstRowOfBlock.size() - 1, task);
  }

  /** The same, one colour after another, for a task that changes what coupled rows read. */
  double sumByColor(RowTask task) {
    double sum = 0;
    for (int color = 0; color + 1 < firstBlockOfColor.size(); color++) {
      sum += sumBlocks(firstBlockOfColor.getInt(color), firstBlockOfColor.getInt(color + 1), task);
    }
    return sum;
  }

  private double sumBlocks(int from, int to, RowTask task) {
    double[] parts = new double[to - from];
    int work = starts[firstRowOfBlock.getInt(to)] - starts[firstRowOfBlock.getInt(from)];
    int shares = work < LEAST_BLOCKS_TO_SHARE * ENTRIES_PER_BLOCK ? 1 : parts.length;
    Parallel.forShares(
        shares,
        share -> {
          for (int block = from + share; block < to; block += shares) {
            parts[block - from] =
                task.run(firstRowOfBlock.getInt(block), firstRowOfBlock.getInt(block + 1));
          }
        });
    double sum = 0;
    for (double part : parts) {
      sum += part;
    }
    return sum;
  }

  /** Gives each vertex in turn the first colour that none of its earlier neighbours has. */
  private static int[] colors(SpinModel model) {
    int[] colors = new int[model.size()];
    int[] lastTakenFrom = new int[model.size() + 1];
    Arrays.fill(lastTakenFrom, -1);
    for (int vertex = 0; vertex < colors.length; vertex++) {
      for (int slot = model.starts[vertex]; slot < model.starts[vertex + 1]; slot++) {
        if (model.neighbors[slot] < vertex) {
          lastTakenFrom[colors[model.neighbors[slot]]] = vertex;
        }
      }
      while (lastTakenFrom[colors[vertex]] == vertex) {
        colors[vertex]++;
      }
    }
    return colors;
  }
}
