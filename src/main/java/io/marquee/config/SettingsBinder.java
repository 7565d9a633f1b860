package io.marquee.config;

import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.hibernate.validator.messageinterpolation.ParameterMessageInterpolator;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.ResolvableType;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/**
 * Adds two things to Boot's binding of {@code marquee.*}: durations are read as on the command
 * line, and each record's Bean Validation constraints are checked. A fault is one line that starts
 * with the setting's name, and ends with the constraint's text in ValidationMessages.properties.
 *
 * <p>Boot alone takes a duration of {@code 30} for 30 milliseconds, and refuses {@code 1.5h}. A
 * {@code Converter} cannot mend that, since Boot tries its own after one that refuses a value. So
 * the value is bound untouched, and converted here. Spring's own settings are left as they are.
 */
@Component
final class SettingsBinder implements ConfigurationPropertiesBindHandlerAdvisor {
  private static final ConfigurationPropertyName OURS = ConfigurationPropertyName.of("marquee");

  /** Releases have taken this duration in Boot's forms too: ISO 8601, and bare milliseconds. */
  private static final ConfigurationPropertyName JOB_EXPIRY = OURS.append("jobs.expiry");

  /** A smaller number was surely meant to have a unit, and would delete every plan. */
  private static final long LEAST_BARE_MILLIS = 3_600_000;

  private static final Pattern ISO_8601 =
      Pattern.compile(
          "(?i)P(?=.)(\\d{1,6}D)?(T(?=.)(\\d{1,9}H)?(\\d{1,9}M)?(\\d{1,9}(\\.\\d{1,9})?S)?)?");

  /** One for all records: {@code @Validated} would build one for each, at every start. */
  private final Validator validator =
      Validation.byDefaultProvider()
          .configure()
          .ignoreXmlConfiguration()
          .messageInterpolator(new ParameterMessageInterpolator())
          .buildValidatorFactory()
          .getValidator();

  @Override
  public BindHandler apply(BindHandler boots) {
    return new AbstractBindHandler(boots) {
      private final Set<ConfigurationPropertyName> durations = new HashSet<>();

      @Override
      public <T> @Nullable Bindable<T> onStart(
          ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
        if (OURS.isAncestorOf(name) && target.getType().toClass() == Duration.class) {
          durations.add(name);
          return super.onStart(name, Bindable.of(ResolvableType.forClass(Object.class)), context);
        }
        return super.onStart(name, target, context);
      }

      @Override
      public @Nullable Object onSuccess(
          ConfigurationPropertyName name, Bindable<?> target, BindContext context, Object value) {
        if (value instanceof Record && (OURS.equals(name) || OURS.isAncestorOf(name))) {
          validate(name, value);
        }
        ConfigurationProperty given = context.getConfigurationProperty();
        if ((value instanceof Integer || value instanceof Long)
            && given != null
            && OURS.isAncestorOf(name)) {
          requireWhole(name, given.getValue());
        }
        Object typed = durations.contains(name) ? duration(name, value.toString()) : value;
        return super.onSuccess(name, target, context, typed);
      }
    };
  }

  /** YAML gives 1.5 as a number, which Boot would cut to 1. */
  private static void requireWhole(ConfigurationPropertyName name, Object given) {
    if (given instanceof Number number && number.doubleValue() % 1 != 0) {
      throw new BadInputException(name + " must be a whole number, not '" + given + "'");
    }
  }

  private static Duration duration(ConfigurationPropertyName name, String text) {
    if (name.equals(JOB_EXPIRY)) {
      if (text.matches("\\d{1,12}") && Long.parseLong(text) >= LEAST_BARE_MILLIS) {
        return Duration.ofMillis(Long.parseLong(text));
      }
      if (ISO_8601.matcher(text).matches()) {
        return Durations.parse(name.toString(), Durations.format(Duration.parse(text)));
      }
    }
    return Durations.parse(name.toString(), text);
  }

  private void validate(ConfigurationPropertyName prefix, Object settings) {
    Optional<String> first =
        validator.validate(settings).stream()
            .map(fault -> describe(prefix, fault))
            .sorted()
            .findFirst();
    if (first.isPresent()) {
      throw new BadInputException(first.get());
    }
  }

  private static String describe(ConfigurationPropertyName prefix, ConstraintViolation<?> fault) {
    Object value = fault.getInvalidValue();
    if (value instanceof Duration duration) {
      value = Durations.format(duration);
    } else if (value instanceof DataSize size) {
      value = size.toBytes();
    }
    return "%s.%s %s, not %s"
        .formatted(
            prefix,
            DataObjectPropertyName.toDashedForm(fault.getPropertyPath().toString()),
            fault.getMessage(),
            BadInputException.quote(String.valueOf(value)));
  }
}
