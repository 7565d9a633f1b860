package io.marquee.agent.log;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lists a log's files: the one being written, and those that rotation has made of it. */
final class LogFolder {
  /**
   * One file, as it was when listed.
   *
   * @param identity what tells it from a new file of the same name
   */
  record Entry(Path path, boolean live, @Nullable Object identity, long modifiedMillis) {
    boolean isCompressed() {
      return !live && path.toString().matches(".*" + COMPRESSED);
    }

    boolean isSameFile(Entry other) {
      return path.equals(other.path) && Objects.equals(identity, other.identity);
    }
  }

  private static final String COMPRESSED = "\\.(gz|zst)";

  /** Where times tie, a higher number is older. */
  private static final Comparator<Entry> OLDEST_FIRST =
      Comparator.comparingLong(Entry::modifiedMillis)
          .thenComparingInt(entry -> -rotations(entry.path()))
          .thenComparing(Entry::path);

  private static final Pattern ROTATIONS = Pattern.compile("\\.(\\d{1,6})(" + COMPRESSED + ")?$");

  private final Path log;
  private final Pattern rotatedName;

  /** Beside access.log it knows access.log.1, access.log-20260131 and access-2026-01-31.log. */
  LogFolder(Path log) {
    this.log = log.toAbsolutePath();
    String name = String.valueOf(this.log.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    rotatedName =
        Pattern.compile(
            "(%s[-._](\\d[-._T\\d]*|old)|%s[-._]\\d{4}-?\\d\\d-?\\d\\d[-._T\\d]*%s)(%s)?"
                .formatted(
                    Pattern.quote(name),
                    Pattern.quote(name.substring(0, dot)),
                    Pattern.quote(name.substring(dot)),
                    COMPRESSED));
  }

  /** Null in the moment between a rename and the writer's reopening. */
  @Nullable Entry live() throws IOException {
    return entry(log, true);
  }

  /** The oldest first, and the live one last. */
  List<Entry> list() throws IOException {
    List<Entry> entries = new ArrayList<>();
    try (DirectoryStream<Path> paths =
        Files.newDirectoryStream(
            log.getParent(),
            path -> rotatedName.matcher(String.valueOf(path.getFileName())).matches())) {
      for (Path path : paths) {
        Optional.ofNullable(entry(path, false)).ifPresent(entries::add);
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    // While a file is being compressed it is there twice.
    Set<String> names =
        entries.stream().map(entry -> entry.path().toString()).collect(Collectors.toSet());
    entries.removeIf(
        entry ->
            entry.isCompressed()
                && names.contains(entry.path().toString().replaceFirst(COMPRESSED + "$", "")));
    entries.sort(OLDEST_FIRST);
    Optional.ofNullable(live()).ifPresent(entries::add);
    return entries;
  }

  private static @Nullable Entry entry(Path path, boolean live) throws IOException {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      return file.isRegularFile()
          ? new Entry(path, live, file.fileKey(), file.lastModifiedTime().toMillis())
          : null;
    } catch (NoSuchFileException gone) {
      return null;
    }
  }

  private static int rotations(Path path) {
    Matcher number = ROTATIONS.matcher(path.toString());
    return number.find() ? Integer.parseInt(number.group(1)) : 0;
  }
}
