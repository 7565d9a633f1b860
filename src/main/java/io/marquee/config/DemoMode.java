package io.marquee.config;

import org.springframework.core.env.Environment;

/** Whether the service runs on made-up traffic, and stores nothing. */
public final class DemoMode {
  public static final String SETTING = "marquee.demo";

  private DemoMode() {}

  public static boolean isOn(Environment environment) {
    return environment.getProperty(SETTING, Boolean.class, false);
  }
}
