package io.marquee.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.config.AuthSettings;
import io.marquee.web.sender.PubSub;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.core.token.Sha512DigestUtils;

/** The service's tokens. Digests are compared, so the time taken shows neither text nor length. */
final class Tokens {
  private static final String FIREHOSE_KEY = "X-Amz-Firehose-Access-Key";
  private static final int MOST_LISTED = 3;

  private record Token(byte[] digest, Role role) {}

  private final List<Token> tokens = new ArrayList<>();

  Tokens(AuthSettings settings) {
    for (Role role : Role.values()) {
      role.tokensIn(settings).forEach(token -> tokens.add(new Token(digest(token), role)));
    }
  }

  boolean isEmpty() {
    return tokens.isEmpty();
  }

  /** The roles of whatever tokens a request carries. */
  Set<Role> rolesOf(ServerHttpRequest request) {
    Set<Role> roles = EnumSet.noneOf(Role.class);
    presentedIn(request.getHeaders()).forEach(presented -> roles.addAll(rolesOf(presented)));
    // Proxies log URLs, so no token that can do more is of use in one.
    String inUrl = PubSub.token(request);
    if (inUrl != null && rolesOf(inUrl).contains(Role.INGEST)) {
      roles.add(Role.INGEST);
    }
    return roles;
  }

  private Set<Role> rolesOf(String presented) {
    Set<Role> roles = EnumSet.noneOf(Role.class);
    byte[] digest = digest(presented);
    for (Token token : tokens) {
      if (MessageDigest.isEqual(digest, token.digest())) {
        roles.add(token.role());
      }
    }
    return roles;
  }

  private static List<String> presentedIn(HttpHeaders headers) {
    List<String> presented = new ArrayList<>();
    String key = headers.getFirst(FIREHOSE_KEY);
    if (key != null) {
      presented.add(key.strip());
    }
    String authorization = headers.getFirst(HttpHeaders.AUTHORIZATION);
    String[] parts = authorization == null ? new String[0] : authorization.strip().split(" +", 2);
    if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
      // A scraper that shares the setting sends all of it: during a rotation, a short list.
      Stream.of(parts[1].split(",", MOST_LISTED)).map(String::strip).forEach(presented::add);
    } else if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
      presented.add(basicSecret(parts[1]));
    }
    return presented;
  }

  /** The password, or the user name if there is no password. */
  private static String basicSecret(String encoded) {
    try {
      String[] pair = new String(Base64.getDecoder().decode(encoded), UTF_8).split(":", 2);
      return pair.length == 2 && !pair[1].isEmpty() ? pair[1] : pair[0];
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  private static byte[] digest(String token) {
    return Sha512DigestUtils.sha(token.getBytes(UTF_8));
  }
}
