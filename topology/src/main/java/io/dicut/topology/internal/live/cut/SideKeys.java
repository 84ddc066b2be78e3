package io.dicut.topology.internal.live.cut;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Pattern;

/**
 * The keys of the cut topic: the vertex or, with groups, the graph, a tab and the vertex. A tab in
 * a graph's name is escaped, so that the first tab always ends that name.
 */
public final class SideKeys {
  // The symbol for a tab. A name that has neither this nor a tab stays as it is.
  private static final String ESCAPE = "\u2409";
  private static final Pattern ESCAPED = Pattern.compile(ESCAPE + "(.)");

  private SideKeys() {}

  public static String of(String graph, String vertex) {
    return graph.replace(ESCAPE, ESCAPE + ESCAPE).replace("\t", ESCAPE + "t") + '\t' + vertex;
  }

  static String of(boolean grouped, String graph, byte[] vertex) {
    String name = new String(vertex, UTF_8);
    return grouped ? of(graph, name) : name;
  }

  static String graphOf(boolean grouped, String key) {
    return !grouped
        ? ""
        : ESCAPED
            .matcher(key.substring(0, Math.max(0, key.indexOf('\t'))))
            .replaceAll(match -> match.group(1).equals("t") ? "\t" : ESCAPE);
  }

  static byte[] vertexOf(boolean grouped, String key) {
    return (grouped ? key.substring(key.indexOf('\t') + 1) : key).getBytes(UTF_8);
  }
}
