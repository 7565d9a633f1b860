package io.marquee.web;

import io.marquee.config.DemoMode;
import io.marquee.config.StartupFaults;
import io.marquee.input.BadInputException;
import io.swagger.v3.oas.annotations.OpenAPIDefinition;
import io.swagger.v3.oas.annotations.enums.SecuritySchemeType;
import io.swagger.v3.oas.annotations.info.Info;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.security.SecurityScheme;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** The Spring application. */
@SpringBootApplication(
    proxyBeanMethods = false,
    scanBasePackages = {"io.marquee.web", "io.marquee.config", "io.marquee.metrics"})
@ConfigurationPropertiesScan("io.marquee.config")
@OpenAPIDefinition(
    info =
        @Info(
            title = "Marquee",
            version = "1",
            description = "Tells each CDN edge which videos to hold next."),
    security = @SecurityRequirement(name = "token"))
@SecurityScheme(name = "token", type = SecuritySchemeType.HTTP, scheme = "bearer")
public class Server {
  Server() {}

  /**
   * Starts serving, with settings in the form {@code --name=value}.
   *
   * @throws BadInputException if a setting is wrong
   */
  public static void start(List<String> settings, boolean demo) {
    List<String> args = new ArrayList<>(settings);
    if (demo) {
      args.add("--" + DemoMode.SETTING + "=true");
    }
    try {
      SpringApplication.run(Server.class, args.toArray(String[]::new));
    } catch (RuntimeException e) {
      BadInputException explained = StartupFaults.explain(e);
      throw explained == null ? e : explained;
    }
  }
}
