package io.marquee.place.warm;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.function.Predicate;
import javax.xml.datatype.DatatypeFactory;
import org.w3c.dom.Element;

/** The files of every representation in a DASH manifest. */
final class DashManifest {
  private final Predicate<URI> onEdge;
  private final List<URI> entries = new ArrayList<>();

  private DashManifest(Predicate<URI> onEdge) {
    this.onEdge = onEdge;
  }

  /** Of a level's alternative base URLs, the first that is {@code onEdge} is taken. */
  static List<URI> entries(byte[] document, URI address, Predicate<URI> onEdge) throws IOException {
    DashManifest manifest = new DashManifest(onEdge);
    Element root = Xml.parse(document);
    List<Element> periods = Xml.children(root, "Period");
    try {
      double start = 0;
      for (int i = 0; i < periods.size(); i++) {
        Element period = periods.get(i);
        start = seconds(period, "start", start);
        double end =
            i + 1 < periods.size()
                ? seconds(periods.get(i + 1), "start", Double.NaN)
                : seconds(root, "mediaPresentationDuration", Double.NaN);
        double length = seconds(period, "duration", end - start);
        manifest.addPeriod(period, manifest.base(root, address), length);
        start += length;
      }
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new FetchException("the manifest has a bad number or duration: " + e.getMessage());
    }
    return manifest.entries;
  }

  private void addPeriod(Element period, URI above, double seconds) throws IOException {
    for (Element set : Xml.children(period, "AdaptationSet")) {
      URI setBase = base(set, base(period, above));
      for (Element representation : Xml.children(set, "Representation")) {
        URI base = base(representation, setBase);
        for (String file : DashSegments.of(List.of(representation, set, period), seconds)) {
          entries.add(Addresses.resolve(base, file));
          Manifests.requireFew(entries);
        }
      }
    }
  }

  private URI base(Element level, URI above) throws IOException {
    List<URI> choices = new ArrayList<>();
    for (Element base : Xml.children(level, "BaseURL")) {
      choices.add(Addresses.resolve(above, base.getTextContent()));
    }
    return choices.stream()
        .filter(onEdge)
        .findFirst()
        .orElse(choices.isEmpty() ? above : choices.get(0));
  }

  @SuppressWarnings("JavaUtilDate") // Unlike java.time, this reads P0Y0M0DT0H3M30S.
  private static double seconds(Element element, String attribute, double fallback) {
    if (!element.hasAttribute(attribute)) {
      return fallback;
    }
    return DatatypeFactory.newDefaultInstance()
            .newDuration(element.getAttribute(attribute).strip())
            .getTimeInMillis(Date.from(Instant.EPOCH))
        / 1000.0;
  }
}
