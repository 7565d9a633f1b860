package io.marquee.config;

import io.marquee.input.BadInputException;
import io.marquee.input.Spelling;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Warns of settings that nothing reads. It gives only their names, as a value may be a secret. */
public final class UnknownSettings {
  private static final Logger LOG = LoggerFactory.getLogger(UnknownSettings.class);
  private static final String PREFIX = "marquee";

  /** Kubernetes sets these for every Service whose name starts with ours. */
  private static final Pattern SERVICE_LINK = Pattern.compile(".*_(PORT|SERVICE_HOST)(_.*)?");

  private final SortedSet<String> known =
      new TreeSet<>(List.of(DemoMode.SETTING, "server.address", "server.port"));

  /** Lists and maps, under which any name may stand. */
  private final Set<String> collections = new HashSet<>();

  /** Takes the records that settings are bound to. */
  UnknownSettings(Collection<Class<?>> types) {
    for (Class<?> type : types) {
      ConfigurationProperties bound = type.getAnnotation(ConfigurationProperties.class);
      if (bound != null && bound.value().startsWith(PREFIX)) {
        add(bound.value(), type);
      }
    }
  }

  public static void warn(ConfigurableApplicationContext context) {
    List<Class<?>> types =
        Arrays.stream(context.getBeanNamesForAnnotation(ConfigurationProperties.class))
            .<Class<?>>map(name -> Objects.requireNonNull(context.getType(name)))
            .toList();
    new UnknownSettings(types).in(context.getEnvironment().getPropertySources()).forEach(LOG::warn);
  }

  List<String> in(Iterable<PropertySource<?>> sources) {
    List<String> warnings = new ArrayList<>();
    for (PropertySource<?> source : sources) {
      if (source instanceof EnumerablePropertySource<?> listed) {
        for (String name : listed.getPropertyNames()) {
          if (isMistake(name, source)) {
            warnings.add(
                "%s is not a setting, and is ignored%s"
                    .formatted(BadInputException.quote(name), Spelling.hint(nearest(name))));
          }
        }
      }
    }
    return warnings;
  }

  private boolean isMistake(String name, PropertySource<?> source) {
    boolean ours = Spelling.letters(name).startsWith(PREFIX);
    if (source instanceof SystemEnvironmentPropertySource) {
      // Other programs' variables share the prefix, so only a near miss is taken for a mistake.
      return ours
          && !isKnownVariable(Spelling.letters(name))
          && !SERVICE_LINK.matcher(name).matches()
          && Spelling.nearest(name, known).isPresent();
    }
    boolean nearFlag = source instanceof CommandLinePropertySource && nearest(name).isPresent();
    return (ours || nearFlag) && !isKnown(ConfigurationPropertyName.adapt(name, '.'));
  }

  private boolean isKnown(ConfigurationPropertyName name) {
    return known.stream().map(ConfigurationPropertyName::of).anyMatch(name::equals)
        || collections.stream()
            .anyMatch(parent -> ConfigurationPropertyName.of(parent).isAncestorOf(name));
  }

  private boolean isKnownVariable(String letters) {
    return known.stream().map(Spelling::letters).anyMatch(letters::equals)
        || collections.stream().map(Spelling::letters).anyMatch(letters::startsWith);
  }

  /** The prefix may be what was left out. */
  private Optional<String> nearest(String name) {
    return Spelling.nearest(name, known).or(() -> Spelling.nearest(PREFIX + name, known));
  }

  private void add(String prefix, Class<?> record) {
    for (RecordComponent component : record.getRecordComponents()) {
      String name = prefix + "." + DataObjectPropertyName.toDashedForm(component.getName());
      Class<?> type = component.getType();
      if (type.isRecord()) {
        add(name, type);
      } else {
        known.add(name);
        if (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
          collections.add(name);
        }
      }
    }
  }
}
