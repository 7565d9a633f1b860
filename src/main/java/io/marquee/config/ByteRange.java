package io.marquee.config;

import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** A size that, if it is set, is from {@code min} to {@code max} bytes. */
@Target(ElementType.FIELD)
@Retention(RetentionPolicy.RUNTIME)
@Constraint(validatedBy = ByteRange.Check.class)
@interface ByteRange {
  /** A number with no unit is of bytes, and one below this was surely meant to have a unit. */
  long min() default 1 << 10;

  long max() default Long.MAX_VALUE;

  String message() default "{marquee.byte-range}";

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};

  final class Check implements ConstraintValidator<ByteRange, DataSize> {
    private long min;
    private long max;

    @Override
    public void initialize(ByteRange range) {
      min = range.min();
      max = range.max();
    }

    @Override
    public boolean isValid(@Nullable DataSize size, ConstraintValidatorContext context) {
      return size == null || (size.toBytes() >= min && size.toBytes() <= max);
    }
  }
}
