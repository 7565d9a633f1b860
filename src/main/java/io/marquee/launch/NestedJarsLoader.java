package io.marquee.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads classes from a jar that Spring Boot has packaged, in the order of its {@code
 * classpath.idx}.
 *
 * <p>Boot's own loader opens every library before the first class is loaded, and reaches each class
 * through a URL. This one opens a library only when a search gets that far, and reads bytes
 * directly. So the libraries that short commands need come first in the pom. Where a caller wants a
 * URL, it gets Boot's, which Spring knows how to scan.
 */
final class NestedJarsLoader extends ClassLoader {
  private static final String BOOT_URLS = "org.springframework.boot.loader.net.protocol.";

  static {
    registerAsParallelCapable();
  }

  private final File file;
  private final Attributes manifest;
  private final ProtectionDomain domain;
  private final List<ClassPathEntry> classPath = new ArrayList<>();
  private boolean handlersRegistered;

  /** The jar stays open for as long as the process runs. */
  NestedJarsLoader(File file, ClassLoader parent) throws IOException {
    super(parent);
    this.file = file;
    JarFile jar = new JarFile(file, false);
    manifest = jar.getManifest().getMainAttributes();
    domain = new ProtectionDomain(new CodeSource(file.toURI().toURL(), new CodeSigner[0]), null);
    classPath.add(new NestedFolder(jar, manifest.getValue("Spring-Boot-Classes"), manifest));
    String index = manifest.getValue("Spring-Boot-Classpath-Index");
    try (InputStream in = jar.getInputStream(jar.getEntry(index))) {
      // Each line is: - "BOOT-INF/lib/name.jar"
      String[] parts = new String(in.readAllBytes(), UTF_8).split("\"", -1);
      for (int i = 1; i < parts.length; i += 2) {
        classPath.add(new NestedJar(jar, parts[i]));
      }
    }
  }

  Class<?> startClass() throws ClassNotFoundException {
    return loadClass(manifest.getValue("Start-Class"));
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String path = name.replace('.', '/').concat(".class");
    try {
      for (ClassPathEntry entry : classPath) {
        String found = entry.find(path);
        if (found != null) {
          return define(name, entry, found);
        }
      }
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
    throw new ClassNotFoundException(name);
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    InputStream inherited = getParent().getResourceAsStream(name);
    if (inherited != null) {
      return inherited;
    }
    try {
      for (ClassPathEntry entry : classPath) {
        String found = entry.find(name);
        if (found != null) {
          return entry.open(found);
        }
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected @Nullable URL findResource(String name) {
    try {
      List<URL> first = urls(name, 1);
      return first.isEmpty() ? null : first.get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Enumeration<URL> findResources(String name) throws IOException {
    return Collections.enumeration(urls(name, classPath.size()));
  }

  private Class<?> define(String name, ClassPathEntry entry, String found) throws IOException {
    describePackage(name.substring(0, Math.max(0, name.lastIndexOf('.'))), entry);
    try (InputStream in = entry.open(found)) {
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length, domain);
    }
  }

  /** Libraries, and {@code --version}, read their versions from their packages. */
  private synchronized void describePackage(String name, ClassPathEntry entry) throws IOException {
    if (getDefinedPackage(name) == null) {
      Attributes attributes = entry.attributes();
      definePackage(
          name,
          attributes.getValue(Attributes.Name.SPECIFICATION_TITLE),
          attributes.getValue(Attributes.Name.SPECIFICATION_VERSION),
          attributes.getValue(Attributes.Name.SPECIFICATION_VENDOR),
          attributes.getValue(Attributes.Name.IMPLEMENTATION_TITLE),
          attributes.getValue(Attributes.Name.IMPLEMENTATION_VERSION),
          attributes.getValue(Attributes.Name.IMPLEMENTATION_VENDOR),
          null);
    }
  }

  private List<URL> urls(String name, int most) throws IOException {
    List<URL> urls = new ArrayList<>();
    String folder = name.concat("/");
    for (int i = 0; i < classPath.size() && urls.size() < most; i++) {
      ClassPathEntry entry = classPath.get(i);
      if (entry.find(name) != null || entry.find(folder) != null) {
        urls.add(url(entry, name));
      }
    }
    return urls;
  }

  /** Boot's loader is at the root of the packaged jar, and on no compiler's class path. */
  private synchronized URL url(ClassPathEntry entry, String name) throws IOException {
    try {
      if (!handlersRegistered) {
        Class.forName(BOOT_URLS + "Handlers").getMethod("register").invoke(null);
        handlersRegistered = true;
      }
      return (URL)
          Class.forName(BOOT_URLS + "jar.JarUrl")
              .getMethod("create", File.class, String.class, String.class)
              .invoke(null, file, entry.location(), name);
    } catch (ReflectiveOperationException e) {
      throw new IOException("cannot make a URL for " + name, e);
    }
  }
}
