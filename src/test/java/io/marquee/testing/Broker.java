package io.marquee.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ConditionTimeoutException;
import org.springframework.util.FileSystemUtils;

/** A real Kafka broker, run by {@code scripts/kafka}. */
public final class Broker implements AutoCloseable {
  private final int port = Ports.free();
  private final Path folder = Files.createTempDirectory("kafka");
  private final List<String> launcher;
  private final String properties;
  private Process process;

  public Broker() throws IOException {
    this("");
  }

  /** {@code properties} override the script's. */
  public Broker(String properties) throws IOException {
    this(List.of(), properties);
  }

  /** {@code launcher} starts the command line, as for another {@link Network.Host}. */
  public Broker(List<String> launcher, String properties) throws IOException {
    this.launcher = launcher;
    this.properties = properties;
    start();
  }

  public Path folder() {
    return folder;
  }

  public long pid() {
    return process.pid();
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  /** The setting that makes a service a replica on this broker. */
  public String setting() {
    return "--marquee.kafka.bootstrap-servers=" + address();
  }

  public void start() throws IOException {
    Path log = folder.resolve("broker.log");
    List<String> command = new ArrayList<>(launcher);
    command.addAll(
        List.of(
            Prerequisites.program("bash").toString(),
            "scripts/kafka",
            Integer.toString(port),
            folder.toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("KAFKA_PROPERTIES", properties);
    builder
        .environment()
        .put("KAFKA_CLASSPATH", Path.of("target/test-classes").toAbsolutePath().toString());
    process = builder.start();
    try {
      Eventually.until(
          () -> !process.isAlive() || Files.readString(log).contains("Kafka Server started"));
    } catch (ConditionTimeoutException e) {
      kill();
    }
    if (!process.isAlive()) {
      throw new AssertionError("the broker did not start:\n" + Files.readString(log));
    }
  }

  /** As {@code kill -9} does. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() throws IOException {
    kill();
    FileSystemUtils.deleteRecursively(folder);
  }
}
