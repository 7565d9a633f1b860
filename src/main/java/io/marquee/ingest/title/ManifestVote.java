package io.marquee.ingest.title;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import org.jspecify.annotations.Nullable;

/**
 * Finds the URL that a title's viewers play. A top-level manifest outranks a rendition's playlist,
 * and among equals the one that most views begin with wins, by Boyer and Moore's vote.
 */
final class ManifestVote {
  /** A lead stops here, so that a manifest that has moved is soon replaced. */
  private static final int LONGEST_LEAD = 16;

  /** After so many views that began elsewhere, the leader's rank no longer protects it. */
  private static final int MOST_MISSED = 64;

  private static final long STRING_OVERHEAD = 48;

  private String leader = "";
  private boolean topLevel;
  private int lead;
  private int missed;

  /** The last leader that a second view began with, or empty text. */
  private String confirmed = "";

  private boolean started;
  private boolean contested;

  void add(String url, boolean isTopLevel, boolean startsView) {
    if (url.equals(leader) || isDigestOf(url, leader) || isDigestOf(leader, url)) {
      backLeader(url, startsView);
      return;
    }
    int rank = leader.isEmpty() ? 1 : rankAgainstLeader(url, isTopLevel);
    if (rank > 0 || (rank < 0 && startsView && isTopLevel && ++missed > MOST_MISSED)) {
      confirmed = "";
      contested = false;
      elect(url, isTopLevel, startsView);
    } else if (rank == 0 && startsView) {
      contested |= started;
      if (lead > 0) {
        lead--;
      } else {
        elect(url, isTopLevel, true);
      }
    }
  }

  /** Whether each view has begun at another URL, as when they hold a token that no rule knows. */
  boolean differsByViewer() {
    return contested && confirmed.isEmpty();
  }

  @Nullable String url() {
    String url = contested ? confirmed : leader;
    return url.isEmpty() || UrlDigest.isDigest(url) ? null : url;
  }

  ManifestVote copy() {
    ManifestVote copy = new ManifestVote();
    copy.leader = leader;
    copy.topLevel = topLevel;
    copy.lead = lead;
    copy.missed = missed;
    copy.confirmed = confirmed;
    copy.started = started;
    copy.contested = contested;
    return copy;
  }

  long memoryBytes() {
    return 2 * STRING_OVERHEAD + leader.length() + confirmed.length();
  }

  void write(Output out) {
    out.putText(leader);
    out.putBoolean(topLevel);
    out.putCount(lead);
    out.putCount(missed);
    out.putText(confirmed);
    out.putBoolean(started);
    out.putBoolean(contested);
  }

  void read(Input in) {
    leader = in.getText();
    topLevel = in.getBoolean();
    lead = in.getSize();
    missed = in.getSize();
    confirmed = in.getText();
    started = in.getBoolean();
    contested = in.getBoolean();
  }

  private void backLeader(String url, boolean startsView) {
    leader = UrlDigest.isDigest(url) ? leader : url;
    confirmed = (startsView && started) || isDigestOf(confirmed, leader) ? leader : confirmed;
    started |= startsView;
    lead = Math.min(LONGEST_LEAD, lead + (startsView ? 1 : 0));
    missed = 0;
  }

  private void elect(String url, boolean isTopLevel, boolean startsView) {
    leader = url;
    topLevel = isTopLevel;
    started = startsView;
    lead = startsView ? 1 : 0;
    missed = 0;
  }

  /** A pattern or a content id leaves a rendition's folder unrecognised, but it lies deeper. */
  private int rankAgainstLeader(String url, boolean isTopLevel) {
    int byKind = Boolean.compare(isTopLevel, topLevel);
    return byKind != 0 || UrlDigest.isDigest(url) || UrlDigest.isDigest(leader)
        ? byKind
        : Boolean.compare(leader.startsWith(folderOf(url)), url.startsWith(folderOf(leader)));
  }

  private static boolean isDigestOf(String digest, String url) {
    return UrlDigest.isDigest(digest) && digest.equals(UrlDigest.of(url));
  }

  private static String folderOf(String url) {
    return url.substring(0, url.lastIndexOf('/') + 1);
  }
}
