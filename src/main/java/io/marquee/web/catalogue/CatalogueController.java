package io.marquee.web.catalogue;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.marquee.event.Event;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Tally;
import io.marquee.input.BadInputException;
import io.marquee.input.Numbers;
import io.marquee.store.Backend;
import io.marquee.store.Catalogue;
import io.marquee.store.Changes;
import io.marquee.store.Listings;
import io.marquee.web.http.Blocking;
import io.marquee.web.http.Refusal;
import io.marquee.web.upload.Receipt;
import io.marquee.web.upload.Upload;
import io.marquee.web.upload.Uploads;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** The routes of the catalogue. Ids are often paths, so they travel in the query. */
@RestController
@Tag(name = "Catalogue")
class CatalogueController {
  private static final int MAX_PAGE = 10_000;

  @JsonInclude(JsonInclude.Include.NON_NULL)
  @Schema(name = "CatalogueEntry")
  record Entry(
      @Schema(example = "/vod/sintel") String id,
      @Schema(example = "1200000000") @Nullable Long size,
      @Schema(
              description =
                  "listed, learned from one event, or estimated from the objects requested",
              example = "listed")
          @Nullable String sizeFrom,
      @Schema(example = "Sintel") @Nullable String title,
      @Schema(example = "https://cdn.example/vod/sintel/master.m3u8") @Nullable String url,
      @Schema(
              description = "Present if the URL is not listed, but the one that viewers played",
              example = "learned")
          @Nullable String urlFrom) {}

  @Schema(name = "CataloguePage")
  record Page(
      @Schema(example = "1") int listed,
      @Schema(description = "Videos whose size was learned from events", example = "0") int learned,
      @Schema(description = "Segmented titles whose size and URL are being learned", example = "0")
          int segmented,
      List<Entry> videos) {}

  private final Listings catalogue;
  private final Changes changes;
  private final Ingest ingest;
  private final Uploads uploads;

  CatalogueController(Backend backend, Ingest ingest, Uploads uploads) {
    this.catalogue = backend.listings();
    this.changes = backend.changes();
    this.ingest = ingest;
    this.uploads = uploads;
  }

  @RequestMapping(
      path = "/catalogue",
      method = {RequestMethod.POST, RequestMethod.PUT})
  @Operation(summary = "List videos: POST adds to the catalogue, and PUT replaces it")
  @RequestBody(
      description = "CSV or JSON with id, and any of size, title and url",
      content =
          @Content(
              mediaType = "text/plain",
              schema = @Schema(type = "string"),
              examples =
                  @ExampleObject(
                      "id,size,title,url\n/vod/sintel,1.2GB,Sintel,/vod/sintel/master.m3u8")))
  @ApiResponse(
      responseCode = "200",
      description = "Applied. POST skips bad rows; PUT refuses a body that has any.",
      content =
          @Content(
              mediaType = "application/json",
              schema = @Schema(implementation = Receipt.class)))
  Mono<Void> upload(ServerWebExchange exchange) {
    return uploads.batch(exchange, this::take);
  }

  @GetMapping("/catalogue")
  @Operation(summary = "Page through the listed videos, in order of id")
  Mono<Page> page(
      @Parameter(description = "The last id of the page before") @RequestParam(defaultValue = "")
          String after,
      @Parameter(example = "100") @RequestParam(defaultValue = "100") String limit,
      @Parameter(description = "Only this video, if anything is listed or learned of it")
          @RequestParam(defaultValue = "")
          String id) {
    int count = (int) Numbers.whole("limit", limit, 0, MAX_PAGE);
    return Blocking.call(
        () -> {
          Listings.Counts counts = catalogue.counts();
          List<Listings.Entry> found =
              id.isEmpty() ? catalogue.after(after, count) : catalogue.find(List.of(id));
          List<Entry> videos = found.stream().map(CatalogueController::entry).toList();
          return new Page(counts.listed(), counts.learned(), counts.segmentedOrZero(), videos);
        });
  }

  @GetMapping("/catalogue/video")
  @Operation(summary = "Show what is listed or learned of one video")
  Mono<Entry> video(@Parameter(example = "/vod/sintel") @RequestParam String id) {
    return Blocking.call(
        () ->
            entry(catalogue.find(List.of(id)).stream().findFirst().orElseThrow(() -> absent(id))));
  }

  @DeleteMapping("/catalogue/video")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(summary = "Forget one video's listing and all that was learned of it")
  Mono<Void> remove(@Parameter(example = "/vod/sintel") @RequestParam String id) {
    return Blocking.call(() -> changes.unlist(id))
        .flatMap(removed -> removed ? Mono.empty() : Mono.error(absent(id)));
  }

  private Receipt take(Upload upload) throws IOException {
    List<Listing> listings = new ArrayList<>();
    Tally tally =
        ingest.readCatalogue(
            upload.body(),
            upload.source(),
            upload.lease()::reserve,
            listing -> {
              upload.lease().reserve(Catalogue.memoryBytes(listing));
              listings.add(listing);
            });
    Receipt receipt = Receipt.of(tally);
    receipt.requireReadable();
    boolean replacing = upload.request().getMethod().equals(HttpMethod.PUT);
    if (replacing && (receipt.rejected() > 0 || listings.isEmpty())) {
      throw receipt.refusal("the catalogue is replaced only by a body with rows, all of them good");
    }
    changes.list(listings, replacing);
    return receipt;
  }

  private static Entry entry(Listings.Entry known) {
    Listing listing = known.listing();
    boolean sized = known.size() != Event.UNKNOWN;
    boolean played = listing.url() == null && known.playedUrl() != null;
    return new Entry(
        listing.video(),
        sized ? known.size() : null,
        sized ? sourceOfSize(known) : null,
        listing.title(),
        played ? known.playedUrl() : listing.url(),
        played ? "learned" : null);
  }

  private static String sourceOfSize(Listings.Entry known) {
    if (known.hasEstimatedSize()) {
      return "estimated";
    }
    return known.listing().size() == Event.UNKNOWN ? "learned" : "listed";
  }

  private static Refusal absent(String id) {
    return new Refusal(
        HttpStatus.NOT_FOUND, "the catalogue has nothing on " + BadInputException.quote(id));
  }
}
