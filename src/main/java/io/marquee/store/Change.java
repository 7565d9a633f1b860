package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry of the journal. The live state is these, applied in order, and nothing else. */
sealed interface Change {
  int EVENTS = 1;
  int LISTINGS = 2;
  int UNLISTING = 3;

  void write(Output out);

  static Change read(Input in) {
    int kind = in.getSize();
    return switch (kind) {
      case EVENTS -> {
        RecentKeys.Key key =
            in.getBoolean() ? new RecentKeys.Key(in.getLong(), in.getLong()) : null;
        yield new Events(BatchFormat.read(in), key);
      }
      case LISTINGS -> new Listings(in.getBoolean(), readListings(in));
      case UNLISTING -> new Unlisting(in.getText());
      default -> throw new IllegalStateException("unknown kind of journal entry " + kind);
    };
  }

  /** A batch, before its requests are folded into views. */
  record Events(EventBatch batch, RecentKeys.@Nullable Key key) implements Change {
    @Override
    public void write(Output out) {
      out.putCount(EVENTS);
      out.putBoolean(key != null);
      if (key != null) {
        out.putLong(key.hash());
        out.putLong(key.fingerprint());
      }
      BatchFormat.write(out, batch);
    }
  }

  /** Listings for the catalogue, beside the earlier ones or in place of them. */
  record Listings(boolean replacing, Collection<Listing> listings) implements Change {
    @Override
    public void write(Output out) {
      out.putCount(LISTINGS);
      out.putBoolean(replacing);
      writeListings(out, listings);
    }
  }

  record Unlisting(String video) implements Change {
    @Override
    public void write(Output out) {
      out.putCount(UNLISTING);
      out.putText(video);
    }
  }

  static void writeListings(Output out, Collection<Listing> listings) {
    out.putCount(listings.size());
    for (Listing listing : listings) {
      out.putText(listing.video());
      out.putSigned(listing.size());
      out.putOptionalText(listing.title());
      out.putOptionalText(listing.url());
    }
  }

  static List<Listing> readListings(Input in) {
    List<Listing> listings = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      listings.add(
          new Listing(in.getText(), in.getSigned(), in.getOptionalText(), in.getOptionalText()));
    }
    return listings;
  }
}
