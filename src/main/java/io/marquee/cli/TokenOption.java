package io.marquee.cli;

import io.marquee.input.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The token for a service that needs one. */
final class TokenOption {
  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "The service's token. MARQUEE_TOKEN keeps it off the command line.")
  private @Nullable String token;

  /** The value of the Authorization header, or null if there is no token. */
  @Nullable String authorization() {
    String given = token == null ? System.getenv("MARQUEE_TOKEN") : token;
    if (given == null || given.isBlank()) {
      return null;
    }
    // An HTTP client would refuse it too, with the token in the message.
    if (!given.strip().matches("[ -~]+")) {
      throw new BadInputException("the token must be printable ASCII");
    }
    return "Bearer " + given.strip();
  }
}
