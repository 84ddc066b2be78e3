package io.dicut.app.cli;

import java.io.PrintWriter;
import java.util.Map;

/** A command's streams and environment. Results go to {@code out}, all else to {@code err}. */
public record Console(
    PrintWriter out, PrintWriter err, Map<String, String> environment, boolean terminal) {}
