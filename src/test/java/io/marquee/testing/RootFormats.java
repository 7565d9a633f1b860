package io.marquee.testing;

import java.util.Locale;
import org.junit.jupiter.api.extension.Extension;

/**
 * Has tests format numbers as {@code Main} has the product do, whatever the machine's locale. JUnit
 * finds it as a service. Case mapping is left to the locale, so that relying on it still shows.
 */
public final class RootFormats implements Extension {
  public RootFormats() {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
  }
}
