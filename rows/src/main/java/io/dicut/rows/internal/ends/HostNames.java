package io.dicut.rows.internal.ends;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reduces a network address to its host, in one spelling. It never asks a name server. */
public final class HostNames {
  private static final String IPV4 = "\\d{1,3}(?:\\.\\d{1,3}){3}";
  // Java puts a slash before an address, and tcpdump a dot before the port.
  private static final Pattern OF_IPV4 =
      Pattern.compile("/?(?:::ffff:)?(" + IPV4 + ")(?:[:.]\\d{1,5})?");
  private static final Pattern BRACKETED = Pattern.compile("/?\\[([^]]*:[^]]*)](?::\\d{1,5})?");
  private static final Pattern NAMED =
      Pattern.compile("([\\w.-]*?[a-z][\\w.-]*?)\\.?(?::\\d{1,5})?");
  private static final Pattern IPV6 = Pattern.compile("([0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*)(%.+)?");
  private static final int LONGEST = 300;

  private HostNames() {}

  /** Tells whether a host, as {@link #of} returns it, is an IP address. */
  public static boolean isAddress(String host) {
    return OF_IPV4.matcher(host).matches() || (IPV6.matcher(host).matches() && host.contains("::"));
  }

  /** Returns the host of an address in lower case. Any other name stays as it is. */
  static String of(String name) {
    if (name.length() > LONGEST) {
      return name;
    }
    Matcher form = OF_IPV4.matcher(name);
    if (form.matches() || form.usePattern(NAMED).matches()) {
      return form.group(1);
    }
    // Without brackets, a port cannot be told from the last group of an IPv6 address.
    Matcher address = IPV6.matcher(form.usePattern(BRACKETED).matches() ? form.group(1) : name);
    if (!address.matches()) {
      return name;
    }
    try {
      // In brackets it is parsed as a literal, and never looked up.
      return shortest(InetAddress.getByName("[" + address.group(1) + "]").getHostAddress())
          + Objects.requireNonNullElse(address.group(2), "");
    } catch (UnknownHostException noAddress) {
      return name;
    }
  }

  /** Writes the first longest run of zero groups as {@code ::}, as RFC 5952 asks. */
  private static String shortest(String address) {
    String padded = ":" + address + ":";
    for (int groups = 8; groups > 1; groups--) {
      String run = ":" + "0:".repeat(groups);
      int at = padded.indexOf(run);
      if (at >= 0) {
        return address.substring(0, Math.max(0, at - 1))
            + "::"
            + address.substring(Math.min(address.length(), at + run.length() - 1));
      }
    }
    return address;
  }
}
