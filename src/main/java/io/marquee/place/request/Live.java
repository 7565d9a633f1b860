package io.marquee.place.request;

import io.marquee.input.BadInputException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a running service knows that a plan can use. Calls may block. Thread-safe. */
public interface Live {

  /** For planning with no service: there is no forecast, and the catalogue is empty. */
  Live NONE =
      new Live() {
        @Override
        public List<String> nodes() {
          throw noService();
        }

        @Override
        public Forecast forecast(
            @Nullable String node, Duration horizon, int top, Collection<String> also) {
          throw noService();
        }

        @Override
        public long sizeOf(String video) {
          return 0;
        }

        @Override
        public @Nullable String urlOf(String video) {
          return null;
        }

        private BadInputException noService() {
          return new BadInputException(
              "the request has no demand; add it, or use a service's live forecast with --url");
        }
      };

  /** How far a request asks to look ahead: its {@code horizon}, or a day. */
  static Duration horizonOf(Value request) {
    return request.field("horizon").or(Duration.ofDays(1), Value::duration);
  }

  /** The nodes that have sent events, by name. */
  List<String> nodes();

  /**
   * The forecast for the {@code top} videos of a node, and for those in {@code also}.
   *
   * @param node one of {@link #nodes()}, or null for the whole fleet
   */
  Forecast forecast(@Nullable String node, Duration horizon, int top, Collection<String> also);

  /** A video's size in bytes, or 0 if it is unknown. */
  long sizeOf(String video);

  @Nullable String urlOf(String video);

  /** Like {@link #nodes()}, but there must be some. */
  default List<String> requireNodes() {
    List<String> nodes = nodes();
    if (nodes.isEmpty()) {
      throw new BadInputException(
          "demand is empty: the request has none, and the service has had no events yet");
    }
    return nodes;
  }
}
