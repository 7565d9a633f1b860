package io.marquee.launch;

import java.io.IOException;
import java.io.InputStream;
import java.util.jar.Attributes;
import org.jspecify.annotations.Nullable;

/** A folder or a library inside the packaged jar. Thread-safe. */
interface ClassPathEntry {
  /** Its name in the packaged jar. */
  String location();

  /** The name under which it keeps a file or folder, or null if it has none. */
  @Nullable String find(String name) throws IOException;

  /** Opens what {@link #find} found. */
  InputStream open(String found) throws IOException;

  /** The main section of its manifest. */
  Attributes attributes() throws IOException;
}
