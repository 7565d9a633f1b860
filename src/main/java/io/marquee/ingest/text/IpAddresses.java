package io.marquee.ingest.text;

/**
 * Finds a client's address in place, in a field that may be an X-Forwarded-For list. A <i>hop</i>
 * is a range of the text, packed in a long so that nothing is allocated.
 */
public final class IpAddresses {
  public static final long NONE = -1;
  public static final int NO_PORT = -1;

  private static final String IPV4_IN_IPV6 = "::ffff:";
  private static final String[] PADDING = {"for=", "For=", "\\x22", "%20", "%2C", "%2c", "%22"};
  private static final String[] PLACEHOLDERS = {"unknown", "Unknown", "UNKNOWN", "null"};
  private static final int MAX_PORT_DIGITS = 5;
  private static final int IPV6_COLONS = 7;

  private IpAddresses() {}

  public static int start(long hop) {
    return (int) (hop >>> Integer.SIZE);
  }

  public static int end(long hop) {
    return (int) hop;
  }

  /**
   * The first hop that names anyone, without quotes, brackets or a port; or {@link #NONE}. It need
   * not be an IP address, since logs also hold host names and hashes.
   */
  public static long firstHop(byte[] text, int start, int end) {
    int at = skipPadding(text, start, end);
    while (at < end) {
      int stop = skipAddress(text, at, end);
      long address = stop == end || !isWordPart(text[stop]) ? address(text, at, stop) : NONE;
      if (address != NONE) {
        return address;
      }
      int comma = Bytes.find(text, at, end, ',');
      int wordEnd = Bytes.trimEnd(text, at, comma);
      if (!isPlaceholder(text, at, wordEnd)) {
        boolean hostName = Bytes.find(text, at, wordEnd, '.') < wordEnd;
        return hop(at, hostName ? beforePort(text, at, wordEnd) : wordEnd);
      }
      at = skipPadding(text, comma, end);
    }
    return NONE;
  }

  /** The first hop if it is an IP address, and otherwise {@link #NONE}. */
  public static long firstAddress(byte[] text, int start, int end) {
    long hop = firstHop(text, start, end);
    boolean address =
        hop != NONE
            && skipAddress(text, start(hop), end(hop)) == end(hop)
            && address(text, start(hop), end(hop)) == hop;
    return address ? hop : NONE;
  }

  /** The port that follows a hop in a field that ends at {@code end}, or {@link #NO_PORT}. */
  public static int port(byte[] text, long hop, int end) {
    int colon = end(hop) < end && text[end(hop)] == ']' ? end(hop) + 1 : end(hop);
    if (colon >= end || text[colon] != ':') {
      return NO_PORT;
    }
    int digitsEnd = Bytes.skipDigits(text, colon + 1, Math.min(end, colon + 1 + MAX_PORT_DIGITS));
    return (int) Bytes.number(text, colon + 1, digitsEnd);
  }

  /** Whether an address is of a private network or of loopback, as proxies' addresses are. */
  public static boolean isPrivate(byte[] text, long address) {
    int start = start(address);
    int end = end(address);
    if (Bytes.startsWith(text, start, end, "172.")) {
      long second = Bytes.number(text, start + 4, Bytes.skipDigits(text, start + 4, end));
      return second >= 16 && second < 32;
    }
    return isLoopback(text, address)
        || Bytes.startsWith(text, start, end, "10.")
        || Bytes.startsWith(text, start, end, "192.168.")
        || Bytes.startsWith(text, start, end, "169.254.")
        || Bytes.startsWith(text, start, end, "fd")
        || Bytes.startsWith(text, start, end, "fe80:");
  }

  public static boolean isLoopback(byte[] text, long address) {
    return Bytes.startsWith(text, start(address), end(address), "127.")
        || Bytes.is(text, start(address), end(address), "::1");
  }

  /** The address in a run of hex digits, dots and colons, if it has the shape of one. */
  private static long address(byte[] text, int from, int to) {
    boolean mapped =
        Bytes.startsWith(text, from, to, IPV4_IN_IPV6) && Bytes.find(text, from, to, '.') < to;
    int start = mapped ? from + IPV4_IN_IPV6.length() : from;
    int ipv4End = skipIpv4(text, start, to);
    if (ipv4End > start) {
      return ipv4End == to || ipv4End == beforePort(text, start, to) ? hop(start, ipv4End) : NONE;
    }
    int colons = 0;
    boolean shortened = false;
    for (int at = start; at < to; at++) {
      colons += text[at] == ':' ? 1 : 0;
      shortened |= at > start && text[at] == ':' && text[at - 1] == ':';
    }
    if (colons < IPV6_COLONS && !shortened) {
      return NONE;
    }
    // Without brackets, a port shows only as a ninth group or as one of five digits.
    int portless = beforePort(text, start, to);
    boolean port = (colons > IPV6_COLONS && !shortened) || to - portless > MAX_PORT_DIGITS;
    return hop(start, port ? portless : to);
  }

  /** The end of four dotted numbers, or {@code start} if there are none. */
  private static int skipIpv4(byte[] text, int start, int end) {
    int at = start;
    for (int part = 1; ; part++) {
      int stop = Bytes.skipDigits(text, at, end);
      if (stop == at || stop - at > 3) {
        return start;
      }
      if (part == 4) {
        return stop;
      }
      if (stop == end || text[stop] != '.') {
        return start;
      }
      at = stop + 1;
    }
  }

  private static int beforePort(byte[] text, int start, int end) {
    int at = end;
    while (at > start && Bytes.isDigit(text[at - 1])) {
      at--;
    }
    return at < end && at - 1 > start && text[at - 1] == ':' ? at - 1 : end;
  }

  private static int skipAddress(byte[] text, int start, int end) {
    int at = start;
    while (at < end && isAddressPart(text[at])) {
      at++;
    }
    return at;
  }

  private static int skipPadding(byte[] text, int start, int end) {
    int at = start;
    while (at < end && !Bytes.isDigit(text[at])) {
      int length = paddingAt(text, at, end);
      if (length == 0) {
        break;
      }
      at += length;
    }
    return at;
  }

  private static int paddingAt(byte[] text, int at, int end) {
    for (String padding : PADDING) {
      if (Bytes.startsWith(text, at, end, padding)) {
        return padding.length();
      }
    }
    return " \t,\"'\\([".indexOf(text[at]) >= 0 ? 1 : 0;
  }

  private static boolean isPlaceholder(byte[] text, int start, int end) {
    int stop = start + 1;
    while (stop < end && isWordPart(text[stop])) {
      stop++;
    }
    for (String placeholder : PLACEHOLDERS) {
      if (Bytes.is(text, start, stop, placeholder)) {
        return true;
      }
    }
    return stop <= end && Bytes.is(text, start, stop, "-");
  }

  private static boolean isAddressPart(int character) {
    int lower = character | ' ';
    return (character >= '0' && character <= ':')
        || character == '.'
        || (lower >= 'a' && lower <= 'f');
  }

  private static boolean isWordPart(int character) {
    return Character.isLetterOrDigit(character) || "-_/.".indexOf(character) >= 0;
  }

  private static long hop(int start, int end) {
    return (long) start << Integer.SIZE | end;
  }
}
