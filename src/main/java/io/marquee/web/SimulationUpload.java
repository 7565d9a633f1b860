package io.marquee.web;

import io.marquee.ingest.Mapping;
import io.marquee.ingest.Source;
import io.marquee.input.BadInputException;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.ScenarioReader;
import io.marquee.simulate.scenario.Setting;
import io.marquee.simulate.trace.OracleGeneralFile;
import io.marquee.simulate.trace.TraceFile;
import io.marquee.simulate.trace.TrafficSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * The body of one POST /simulations: a scenario in memory, and perhaps a trace in a temporary file.
 * Thread-safe, since a client can hang up in the middle of a write. Its calls block.
 */
final class SimulationUpload {
  static final String SCENARIO = "scenario";

  private static final String TRACE = "trace";
  private static final int MAX_NAME_CHARS = 200;
  private static final System.Logger LOG = System.getLogger(SimulationUpload.class.getName());

  private final long maxTraceBytes;
  private final Mapping mapping;
  private final Map<String, String> logOptions;
  private final ByteArrayOutputStream scenario = new ByteArrayOutputStream();
  private final Map<String, TrafficSource> sourcesByFormat = new HashMap<>();
  private @Nullable Path traceFile;
  private @Nullable OutputStream traceOut;
  private String traceName = TRACE;
  private long traceBytes;
  private boolean traceComplete;
  private boolean discarded;

  /** {@code logOptions} are the query parameters, which say how to read a log as for /events. */
  SimulationUpload(long maxTraceBytes, Mapping mapping, Map<String, String> logOptions) {
    this.maxTraceBytes = maxTraceBytes;
    this.mapping = mapping;
    this.logOptions = logOptions;
  }

  /** Takes the next bytes of a part; {@code last} if they end it. */
  synchronized void write(String part, @Nullable String fileName, byte[] bytes, boolean last)
      throws IOException {
    if (discarded) {
      throw new CancellationException();
    }
    if (part.equals(TRACE)) {
      writeTrace(fileName, bytes, last);
    } else if (!part.equals(SCENARIO)) {
      throw BadInputException.unknown("part", part, List.of(SCENARIO, TRACE));
    } else if (scenario.size() + bytes.length > ScenarioReader.MAX_BYTES) {
      throw scenarioTooLarge();
    } else {
      scenario.write(bytes);
    }
  }

  /** The scenario. A trace that comes alone is replayed with the defaults. */
  synchronized Scenario scenario() {
    return scenario.size() == 0 && traceFile != null
        ? new Scenario(Map.of(), List.of(), List.of(), List.of())
        : ScenarioReader.read(scenario.toByteArray());
  }

  /** The uploaded trace, if any. A run can never name a file of its own. */
  synchronized @Nullable TrafficSource open(Scenario run) {
    Path file = traceFile;
    if (file == null) {
      if (run.get(Setting.TRACE) != null) {
        throw new BadInputException(
            "a request cannot name a trace on the server; upload it as the multipart part 'trace'");
      }
      return null;
    }
    return sourcesByFormat.computeIfAbsent(
        run.get(Setting.FORMAT, logOptions.getOrDefault("format", "auto")),
        format -> source(file, format));
  }

  /** Deletes the trace. */
  synchronized void discard() {
    discarded = true;
    try {
      if (traceOut != null && traceFile != null) {
        traceOut.close();
        Files.deleteIfExists(traceFile);
      }
    } catch (IOException e) {
      LOG.log(Level.WARNING, "could not delete the upload " + traceFile, e);
    }
  }

  static RuntimeException scenarioTooLarge() {
    return new Refusal(
        HttpStatus.CONTENT_TOO_LARGE,
        "a scenario may have at most %d bytes; send a trace as a file, in the multipart part '%s'"
            .formatted(ScenarioReader.MAX_BYTES, TRACE));
  }

  static RuntimeException traceTooLarge(long maxBytes) {
    return new Refusal(
        HttpStatus.CONTENT_TOO_LARGE,
        "a trace may have at most %d bytes as sent; compress it, or raise marquee.jobs.max-upload"
            .formatted(maxBytes));
  }

  private void writeTrace(@Nullable String fileName, byte[] bytes, boolean last)
      throws IOException {
    if (traceComplete) {
      throw new BadInputException("a simulation takes one trace");
    }
    traceBytes += bytes.length;
    if (traceBytes > maxTraceBytes) {
      throw traceTooLarge(maxTraceBytes);
    }
    if (traceOut == null) {
      // The sender's name for the file is only ever shown, never opened.
      boolean named =
          fileName != null && !fileName.isBlank() && fileName.length() <= MAX_NAME_CHARS;
      traceName = fileName != null && named ? fileName : TRACE;
      traceFile = Files.createTempFile("marquee-trace-", ".upload");
      traceOut = Files.newOutputStream(traceFile);
    }
    traceOut.write(bytes);
    if (last) {
      traceOut.close();
      traceComplete = true;
    }
  }

  private TrafficSource source(Path file, String format) {
    if (OracleGeneralFile.isMeant(traceName, format)) {
      return new OracleGeneralFile(file, traceName);
    }
    Map<String, String> options = new HashMap<>(logOptions);
    options.put("format", format);
    return new TraceFile(file, traceName, mapping, new Source(options));
  }
}
