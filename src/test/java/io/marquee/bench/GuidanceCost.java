package io.marquee.bench;

import io.marquee.testing.RunningService;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * What {@code /guidance} costs at one of eight edges, each with an answer of its own to be made.
 * Arguments: the videos tracked (1000000), and the capacity (100000).
 */
final class GuidanceCost {
  private static final int POLLS = 200;
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private GuidanceCost() {}

  public static void main(String[] args) throws Exception {
    int videos = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000;
    String path = "/guidance?capacity=" + (args.length > 1 ? args[1] : "100000") + "&node=edge-";
    try (RunningService service = new RunningService(List.of("-Xmx3g"))) {
      Load.requestEach(service, videos, Load.NODES);
      service.post("/events", new Load(videos, 500_000).nextBatch());
      HttpRequest.Builder[] polls = new HttpRequest.Builder[Load.NODES];
      Arrays.setAll(polls, node -> service.request(path + node).header("Accept-Encoding", "gzip"));
      report("first answer", List.of(polls), 200);

      HttpResponse<byte[]> kept = send(polls[0]);
      report("kept answer", Collections.nCopies(POLLS, polls[0]), 200);
      polls[0].header("If-None-Match", kept.headers().firstValue("ETag").orElseThrow());
      report("not modified", Collections.nCopies(POLLS, polls[0]), 304);
      System.out.printf(
          "%,d bytes in gzip, %,d plain; %,d videos a list%n",
          kept.body().length,
          send(service.request(path + 0)).body().length,
          service.json(path + 0).at("/soon/videos").size());
    }
  }

  private static void report(String what, List<HttpRequest.Builder> requests, int status)
      throws Exception {
    double[] millis = new double[requests.size()];
    for (int i = 0; i < millis.length; i++) {
      long start = System.nanoTime();
      Load.require(send(requests.get(i)).statusCode() == status, what + " failed");
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    System.out.printf(
        "%-12s median %,7.1f ms, slowest %,7.1f ms%n",
        what, millis[millis.length / 2], millis[millis.length - 1]);
  }

  private static HttpResponse<byte[]> send(HttpRequest.Builder request) throws Exception {
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
  }
}
