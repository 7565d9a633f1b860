package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One entry of the journal. The live state is these, applied in order, and nothing else. */
public sealed interface Change {

  void write(Output out);

  static Change read(Input in) {
    int kind = in.getSize();
    return switch (kind) {
      case Events.KIND -> {
        RecentKeys.Key key =
            in.getBoolean() ? new RecentKeys.Key(in.getLong(), in.getLong()) : null;
        yield new Events(BatchFormat.read(in), key);
      }
      case Listed.KIND -> new Listed(in.getBoolean(), Catalogue.readListings(in));
      case Unlisted.KIND -> new Unlisted(in.getText());
      default -> throw new IllegalStateException("unknown kind of journal entry " + kind);
    };
  }

  /** A batch, before its requests are folded into views. */
  record Events(EventBatch batch, RecentKeys.@Nullable Key key) implements Change {
    private static final int KIND = 1;

    @Override
    public void write(Output out) {
      out.putCount(KIND);
      out.putBoolean(key != null);
      if (key != null) {
        out.putLong(key.hash());
        out.putLong(key.fingerprint());
      }
      BatchFormat.write(out, batch);
    }
  }

  /** Listings for the catalogue, beside the earlier ones or in place of them. */
  record Listed(boolean replacing, Collection<Listing> listings) implements Change {
    private static final int KIND = 2;

    @Override
    public void write(Output out) {
      out.putCount(KIND);
      out.putBoolean(replacing);
      Catalogue.writeListings(out, listings);
    }
  }

  record Unlisted(String video) implements Change {
    private static final int KIND = 3;

    @Override
    public void write(Output out) {
      out.putCount(KIND);
      out.putText(video);
    }
  }
}
