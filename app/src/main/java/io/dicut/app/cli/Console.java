package io.dicut.app.cli;

import java.io.PrintWriter;
import java.util.Map;

/**
 * What a command has of the process around it. Results go to {@code out}, all else to {@code err}.
 */
public record Console(
    PrintWriter out, PrintWriter err, Map<String, String> environment, boolean terminal) {}
