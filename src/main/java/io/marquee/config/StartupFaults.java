package io.marquee.config;

import io.marquee.input.BadInputException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootExceptionReporter;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.core.annotation.Order;
import org.springframework.util.unit.DataSize;

/** Keeps Spring from logging a stack trace for a fault that is the operator's to mend. */
@Order(0)
public final class StartupFaults implements SpringBootExceptionReporter {
  private static final Map<Class<?>, String> TYPE_NAMES =
      Map.of(
          int.class, "integer",
          Integer.class, "integer",
          double.class, "a number",
          boolean.class, "true or false",
          DataSize.class, "a size such as 512MB");

  @Override
  public boolean reportException(Throwable failure) {
    return explain(failure) != null;
  }

  /** The one line to show for a failed start, or null if the cause is not in the settings. */
  public static @Nullable BadInputException explain(Throwable failure) {
    BadInputException explained = null;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException bad) {
        return bad;
      } else if (cause instanceof PortInUseException busy) {
        explained =
            new BadInputException(
                "port %d is in use; choose another with --server.port".formatted(busy.getPort()));
      } else if (cause instanceof BindException unbound && unbound.getProperty() != null) {
        explained = unreadable(unbound.getProperty(), unbound);
      }
    }
    return explained;
  }

  private static BadInputException unreadable(ConfigurationProperty setting, BindException fault) {
    Class<?> type = fault.getTarget().getType().toClass();
    return new BadInputException(
        "%s cannot be read as %s: %s"
            .formatted(
                setting.getName(),
                TYPE_NAMES.getOrDefault(type, type.getSimpleName()),
                BadInputException.quote(String.valueOf(setting.getValue()))));
  }
}
