package io.marquee.web;

import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** The Spring application. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
public class Server {
  Server() {}

  /** Starts serving, with settings in the form {@code --name=value}. */
  public static void start(List<String> settings) {
    SpringApplication.run(Server.class, settings.toArray(String[]::new));
  }
}
