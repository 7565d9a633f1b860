package io.marquee.testing;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The service's real settings, read from the records that Spring binds them to. */
public final class Settings {
  private static final List<Class<?>> RECORDS =
      new ClassFileImporter()
          .importPackages("io.marquee.config").stream()
              .filter(type -> type.isAnnotatedWith(ConfigurationProperties.class))
              .<Class<?>>map(type -> type.reflect())
              .toList();

  private Settings() {}

  public static List<Class<?>> records() {
    return RECORDS;
  }

  /** Each one's default as it is written, or empty text if it has none or works one out. */
  public static Map<String, String> defaults() {
    Map<String, String> defaults = new TreeMap<>(Map.of("marquee.demo", "false"));
    for (Class<?> type : RECORDS) {
      add(type.getAnnotation(ConfigurationProperties.class).value(), type, defaults);
    }
    return defaults;
  }

  private static void add(String prefix, Class<?> record, Map<String, String> defaults) {
    for (Parameter component : record.getDeclaredConstructors()[0].getParameters()) {
      String name =
          prefix + "." + component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
      DefaultValue usual = component.getAnnotation(DefaultValue.class);
      if (component.getType().isRecord()) {
        add(name, component.getType(), defaults);
      } else {
        defaults.put(name, usual == null ? "" : String.join(",", usual.value()));
      }
    }
  }
}
