package io.marquee.place.warm;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** One title on its way into the edge: the files found so far, and how they fared. Thread-safe. */
final class Warming {
  private static final int MAX_REDIRECTS = 5;
  private static final int MAX_MANIFEST_DEPTH = 3;
  private static final int MAX_FAILURES = 20;
  private static final int MAX_NOTES = 3;

  private final Title title;
  private final Edge edge;
  private final Consumer<Runnable> queue;
  private final AtomicLong bytes = new AtomicLong();
  private final Set<String> seen = new HashSet<>();
  private final List<String> notes = new ArrayList<>();
  private volatile String publicOrigin = "";
  private int pending;
  private int fetched;
  private int failed;
  private int elsewhere;

  /** {@code queue} runs each request, in the background. */
  Warming(Title title, Edge edge, Consumer<Runnable> queue) {
    this.title = title;
    this.edge = edge;
    this.queue = queue;
  }

  void start() {
    try {
      if (title.url() == null) {
        throw new FetchException(
            "no URL; put one in the catalogue, or give the plan a urlTemplate");
      }
      URI address = Addresses.resolve(edge.root(), title.url());
      if (!Addresses.origin(address).matches("https?://.*") || address.getRawAuthority() == null) {
        throw new FetchException("its URL is neither a path nor an http or https URL");
      }
      publicOrigin = Addresses.origin(address);
      follow(address, 0);
    } catch (IOException e) {
      fail(String.valueOf(e.getMessage()));
    }
  }

  synchronized boolean isDone() {
    return pending == 0;
  }

  /** An estimate, since a manifest not yet read may list any number of files. */
  synchronized double shareDone() {
    return pending == 0 ? 1 : (double) fetched / (fetched + pending);
  }

  /** The host in the title's URL, if the edge is being asked under another name. */
  Optional<String> unsentHost() {
    return Optional.of(publicOrigin)
        .filter(origin -> !origin.isEmpty())
        .map(URI::create)
        .filter(origin -> !edge.answersTo(origin))
        .map(URI::getRawAuthority);
  }

  long bytes() {
    return bytes.get();
  }

  synchronized WarmResult.Video result() {
    String state = failed > 0 ? "failed" : elsewhere > 0 ? "partial" : "warmed";
    return new WarmResult.Video(
        title.video(), state, fetched, bytes(), failed, elsewhere, List.copyOf(notes));
  }

  /** The host in the title's own URL is the name that viewers know the edge by. */
  private boolean isOnEdge(URI address) {
    return edge.answersTo(address) || Addresses.origin(address).equals(publicOrigin);
  }

  private synchronized void follow(URI address, int depth) throws IOException {
    if (!isOnEdge(address)) {
      if (seen.add(address.toString()) && elsewhere++ == 0) {
        note("left out files on other hosts, such as " + Addresses.origin(address));
      }
    } else if (seen.add(Addresses.target(address))) {
      pending++;
      queue.accept(() -> visit(address, depth));
    }
    Manifests.requireFew(seen);
  }

  private void visit(URI address, int depth) {
    try {
      if (!isAbandoned()) {
        fetch(address, depth);
      }
    } catch (IOException | RuntimeException e) {
      // The query is left out: it may hold a token.
      fail(address.getRawPath() + ": " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      synchronized (this) {
        pending--;
      }
    }
  }

  private void fetch(URI first, int depth) throws IOException, InterruptedException {
    URI address = first;
    Edge.Reply reply = edge.get(Addresses.target(address), bytes::addAndGet);
    for (int redirects = 0; reply.location() != null; redirects++) {
      address = Addresses.resolve(address, reply.location());
      if (!isOnEdge(address)) {
        throw new FetchException("redirects to another host, " + Addresses.origin(address));
      }
      if (redirects == MAX_REDIRECTS) {
        throw new FetchException("redirects more than " + MAX_REDIRECTS + " times");
      }
      reply = edge.get(Addresses.target(address), bytes::addAndGet);
    }
    if (reply.manifest() != null) {
      if (depth == MAX_MANIFEST_DEPTH) {
        throw new FetchException("manifests are nested more than " + depth + " deep");
      }
      for (URI entry : Manifests.entries(reply.manifest(), address, this::isOnEdge)) {
        follow(entry, depth + 1);
      }
    } else if (Manifests.isNamedAsOne(address)) {
      throw new FetchException("the edge sent something other than an HLS or DASH manifest");
    }
    synchronized (this) {
      fetched++;
    }
  }

  private synchronized boolean isAbandoned() {
    return failed >= MAX_FAILURES;
  }

  private synchronized void fail(String reason) {
    note(reason);
    if (++failed == MAX_FAILURES) {
      notes.add("gave up after " + MAX_FAILURES + " failures");
    }
  }

  private void note(String text) {
    if (notes.size() < MAX_NOTES) {
      notes.add(text);
    }
  }
}
