package io.marquee.service;

import io.marquee.event.Micros;
import io.marquee.guide.Guidance;
import io.marquee.input.Amount;
import io.marquee.input.BadInputException;
import io.marquee.store.Backend;
import io.marquee.store.Freshness;
import io.marquee.store.Listings;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.marquee.store.Rankings;
import io.marquee.store.Watermark;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes an edge's guidance from {@code auto}'s forecasts, alone or in a cluster. Thread-safe.
 *
 * <p>Guidance is two ranked lists, for the next period and the next day. Each costs a ranking
 * deeper than the cache, by {@link Guidance#depthFor}. The day's list is used again for an hour,
 * which is the step of the daily rhythm. A capacity in bytes costs one more ranking, to learn the
 * mean size of a title.
 */
public final class GuidanceMaker {
  /** What an agent asks for. A null node is the fleet. */
  record Request(@Nullable String node, Amount capacity) {}

  /** The list over a day, rendered and compressed. It changes slowly, so it outlives an answer. */
  record Later(byte[] gzip, long madeMicros) {}

  /** An answer, with how far the events had got when it was made. */
  record Made(GuidanceBody body, Later later, Watermark watermark, long validUntilMicros) {}

  private static final String AUTO = "auto";
  private static final Duration LATER_HORIZON = Duration.ofDays(1);
  private static final long LATER_LIFE_MICROS = Micros.HOUR;

  /** The mean size of a title is taken from this many of the edge's best. */
  private static final int SIZE_SAMPLE = 2000;

  private final Backend backend;
  private final Duration period;
  private final int maxTitles;
  private final Function<Freshness, List<String>> warnings;

  /** {@code warnings} gives those that any ranking of that freshness would carry. */
  public GuidanceMaker(
      Backend backend, Duration period, int maxTitles, Function<Freshness, List<String>> warnings) {
    this.backend = backend;
    this.period = period;
    this.maxTitles = maxTitles;
    this.warnings = warnings;
  }

  Watermark watermark(@Nullable String node) {
    return backend.ask(rankings -> rankings.watermark(node)).value();
  }

  /** {@code earlier} is the last answer to the same request, if it is still held. */
  Made make(Request request, @Nullable Made earlier) {
    Backend.Answer<Forecasts> answer =
        backend.ask(rankings -> forecast(rankings, request, earlier));
    Forecasts made = answer.value();
    long validUntil =
        made.atMicros()
            + Guidance.validityMicros(
                Guidance.depthFor(made.titles()), made.soon().total() / (double) Micros.of(period));
    List<String> all =
        Stream.concat(Stream.ofNullable(answer.shortfall()), made.warnings().stream()).toList();
    GuidanceBody body =
        new GuidanceBody(
            new GuidanceBody.Head(
                request.node(),
                made.atMicros(),
                validUntil,
                made.titles(),
                all,
                answer.isPartial()),
            GuidanceBody.render(made.soon()),
            GuidanceBody.expand(made.later().gzip()));
    return new Made(body, made.later(), made.watermark(), validUntil);
  }

  private record Forecasts(
      Watermark watermark,
      long atMicros,
      int titles,
      GuidanceBody.Forecast soon,
      Later later,
      List<String> warnings) {}

  private Forecasts forecast(Rankings rankings, Request request, @Nullable Made earlier) {
    Watermark watermark = rankings.watermark(request.node());
    String scope = watermark.known() ? request.node() : null;
    long wanted = titlesIn(request.capacity(), rankings, scope);
    int titles = (int) Math.min(wanted, maxTitles);
    int depth = Guidance.depthFor(titles);

    Query query = new Query(scope, AUTO, depth, null, period);
    Ranking top = rankings.top(query);
    var soon = new GuidanceBody.Forecast(period, top.items(), rankings.volume(query));
    Later later =
        earlier != null
                && earlier.watermark().known() == watermark.known()
                && top.at() - earlier.later().madeMicros() < LATER_LIFE_MICROS
            ? earlier.later()
            : later(rankings, new Query(scope, AUTO, depth, null, LATER_HORIZON));

    List<String> said = new ArrayList<>(warnings.apply(top.freshness()));
    if (request.node() != null && !watermark.known() && !top.freshness().empty()) {
      said.add(
          "No event has come from node %s, so this is the fleet's forecast."
              .formatted(BadInputException.quote(request.node())));
    }
    if (wanted > titles) {
      said.add(
          "The lists are for a cache of %d titles, which is marquee.guidance.max-titles."
              .formatted(titles));
    }
    return new Forecasts(watermark, top.at(), titles, soon, later, said);
  }

  private static Later later(Rankings rankings, Query query) {
    Ranking top = rankings.top(query);
    var forecast = new GuidanceBody.Forecast(LATER_HORIZON, top.items(), rankings.volume(query));
    return new Later(GuidanceBody.compress(GuidanceBody.render(forecast)), top.at());
  }

  private long titlesIn(Amount capacity, Rankings rankings, @Nullable String scope) {
    if (!capacity.inBytes()) {
      return capacity.value();
    }
    List<String> best =
        rankings.top(new Query(scope, AUTO, SIZE_SAMPLE)).items().stream()
            .map(Ranking.Item::video)
            .toList();
    double meanSize =
        backend.listings().find(best).stream()
            .mapToDouble(Listings.Entry::size)
            .filter(size -> size > 0)
            .average()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "capacity is in bytes, but none of the leading videos has a known size: give a"
                            + " number of titles, or send sizes with events or in the catalogue"));
    return (long) Math.ceil((double) capacity.value() / meanSize);
  }
}
