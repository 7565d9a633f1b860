package io.marquee.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A library inside the packaged jar, read in place. It is stored uncompressed, so its stream can
 * skip to any of its files at no cost. Its directory is read when it is first searched. The offsets
 * below are those of the ZIP format's end record and central directory headers.
 */
final class NestedJar implements ClassPathEntry {
  private static final int END_SIGNATURE = 0x06054b50;
  private static final int END_BYTES = 22;
  private static final int END_DIRECTORY_BYTES = 12;
  private static final int END_DIRECTORY_START = 16;
  private static final int MAX_COMMENT_BYTES = 0xffff;
  private static final int HEADER_BYTES = 46;
  private static final int HEADER_NAME_BYTES = 28;
  private static final int HEADER_EXTRA_BYTES = 30;
  private static final int HEADER_COMMENT_BYTES = 32;
  private static final int HEADER_FILE_START = 42;
  private static final String VERSIONS = "META-INF/versions/";

  /**
   * Where each file starts, by name.
   *
   * @param releases the folders of a multi-release jar that this JVM may use, newest first
   */
  private record Directory(Map<String, Integer> starts, String[] releases) {}

  private final JarFile outer;
  private final String location;
  private volatile @Nullable Directory directory;
  private volatile @Nullable Attributes attributes;

  NestedJar(JarFile outer, String location) {
    this.outer = outer;
    this.location = location;
  }

  @Override
  public String location() {
    return location;
  }

  @Override
  public @Nullable String find(String name) throws IOException {
    Directory files = directory();
    for (String release : files.releases()) {
      String versioned = release.concat(name);
      if (files.starts().containsKey(versioned)
          && Boolean.parseBoolean(attributes().getValue(Attributes.Name.MULTI_RELEASE))) {
        return versioned;
      }
    }
    return files.starts().containsKey(name) ? name : null;
  }

  @Override
  public InputStream open(String found) throws IOException {
    int start = Objects.requireNonNull(directory().starts().get(found));
    ZipInputStream file = new ZipInputStream(new BufferedInputStream(from(start)));
    if (file.getNextEntry() == null) {
      file.close();
      throw damaged();
    }
    return file;
  }

  @Override
  public Attributes attributes() throws IOException {
    Attributes known = attributes;
    if (known == null) {
      known = new Attributes();
      if (directory().starts().containsKey(JarFile.MANIFEST_NAME)) {
        try (InputStream in = open(JarFile.MANIFEST_NAME)) {
          known = new Manifest(in).getMainAttributes();
        }
      }
      attributes = known;
    }
    return known;
  }

  /** Two threads may both read it, which does no harm. */
  private Directory directory() throws IOException {
    Directory known = directory;
    if (known == null) {
      known = parse(readDirectory());
      directory = known;
    }
    return known;
  }

  private byte[] readDirectory() throws IOException {
    long length = entry().getSize();
    int tailBytes = (int) Math.min(length, END_BYTES + MAX_COMMENT_BYTES);
    byte[] tail = read(length - tailBytes, tailBytes);
    for (int end = tailBytes - END_BYTES; end >= 0; end--) {
      if (int32(tail, end) == END_SIGNATURE) {
        return read(int32(tail, end + END_DIRECTORY_START), int32(tail, end + END_DIRECTORY_BYTES));
      }
    }
    throw damaged();
  }

  private static Directory parse(byte[] headers) {
    Map<String, Integer> starts = new HashMap<>(headers.length / HEADER_BYTES);
    TreeSet<Integer> versions = new TreeSet<>();
    int at = 0;
    while (at < headers.length) {
      int nameBytes = int16(headers, at + HEADER_NAME_BYTES);
      String name = new String(headers, at + HEADER_BYTES, nameBytes, UTF_8);
      starts.put(name, int32(headers, at + HEADER_FILE_START));
      if (name.startsWith(VERSIONS) && name.endsWith(".class") && !name.endsWith("-info.class")) {
        int digitsEnd = name.indexOf('/', VERSIONS.length());
        versions.add(Integer.parseInt(name, VERSIONS.length(), digitsEnd, 10));
      }
      at +=
          HEADER_BYTES
              + nameBytes
              + int16(headers, at + HEADER_EXTRA_BYTES)
              + int16(headers, at + HEADER_COMMENT_BYTES);
    }
    versions.tailSet(Runtime.version().feature(), false).clear();
    String[] releases = new String[versions.size()];
    for (int i = 0; i < releases.length; i++) {
      releases[i] = VERSIONS + versions.pollLast() + "/";
    }
    return new Directory(starts, releases);
  }

  private byte[] read(long start, int length) throws IOException {
    byte[] bytes = new byte[length];
    try (InputStream in = from(start)) {
      if (in.readNBytes(bytes, 0, length) < length) {
        throw damaged();
      }
    }
    return bytes;
  }

  private InputStream from(long start) throws IOException {
    InputStream in = outer.getInputStream(entry());
    in.skipNBytes(start);
    return in;
  }

  private ZipEntry entry() {
    return outer.getEntry(location);
  }

  private ZipException damaged() {
    return new ZipException(location + " in " + outer.getName() + " is damaged");
  }

  private static int int16(byte[] bytes, int at) {
    return (bytes[at] & 0xff) | (bytes[at + 1] & 0xff) << Byte.SIZE;
  }

  private static int int32(byte[] bytes, int at) {
    return int16(bytes, at) | int16(bytes, at + Short.BYTES) << Short.SIZE;
  }
}
