package io.marquee.launch;

import java.io.IOException;
import java.io.InputStream;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/** The folder of the application's own classes. */
record NestedFolder(JarFile outer, String location, Attributes attributes)
    implements ClassPathEntry {
  @Override
  public @Nullable String find(String name) {
    ZipEntry entry = outer.getEntry(location.concat(name));
    return entry == null ? null : entry.getName().substring(location.length());
  }

  @Override
  public InputStream open(String found) throws IOException {
    return outer.getInputStream(outer.getEntry(location.concat(found)));
  }
}
