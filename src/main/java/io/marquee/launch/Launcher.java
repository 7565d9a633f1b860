package io.marquee.launch;

import java.io.File;
import java.lang.reflect.InvocationTargetException;

/** The jar's {@code Main-Class}. It runs {@code Start-Class} on a {@link NestedJarsLoader}. */
public final class Launcher {
  private static final String BOOT_LAUNCHER = "org.springframework.boot.loader.launch.JarLauncher";

  private Launcher() {}

  public static void main(String[] args) throws Throwable {
    File jar = new File(Launcher.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    // Unpacking the jar, and running it from a folder, are left to Spring Boot.
    if (System.getProperty("jarmode") != null || jar.isDirectory()) {
      run(Class.forName(BOOT_LAUNCHER), args);
      return;
    }
    NestedJarsLoader loader = new NestedJarsLoader(jar, Launcher.class.getClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    run(loader.startClass(), args);
  }

  private static void run(Class<?> mainClass, String[] args) throws Throwable {
    try {
      mainClass.getMethod("main", String[].class).invoke(null, (Object) args);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
