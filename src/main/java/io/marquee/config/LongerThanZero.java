package io.marquee.config;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import jakarta.validation.ReportAsSingleViolation;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.hibernate.validator.constraints.time.DurationMin;

/** A duration that may not be zero. */
@Target(ElementType.FIELD)
@Retention(RetentionPolicy.RUNTIME)
@Constraint(validatedBy = {})
@ReportAsSingleViolation
@DurationMin(nanos = 1)
@interface LongerThanZero {
  String message() default "{marquee.longer-than-zero}";

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};
}
