package io.marquee.web.http;

import io.marquee.ingest.Source;
import io.marquee.input.BadInputException;
import io.marquee.input.Spelling;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Warns of query parameters that a route does not read. What it does read is what it declares for
 * the API's description. Every answer gets the warnings as headers, since not all have a field.
 */
@Component
public final class UnknownParameters implements WebFilter {
  /** The routes of libraries do not declare what they read. */
  private static final String OWN_ROUTES = "io.marquee.";

  private static final String HEADER = "Marquee-Warning";

  /** Fluent Bit resends a batch if the answer, with its headers, is over 4,096 bytes. */
  private static final int MOST_WARNINGS = 3;

  /** Whatever takes a body takes the options for reading one, and Pub/Sub sends its token so. */
  private static final Set<String> FOR_BODIES =
      Stream.concat(Source.OPTIONS.stream(), Stream.of("token"))
          .collect(Collectors.toUnmodifiableSet());

  private static final Map<Method, Set<String>> DECLARED = new ConcurrentHashMap<>();

  UnknownParameters() {}

  /** The warnings for a request that has reached its route. */
  public static List<String> of(ServerWebExchange exchange) {
    Object handler = exchange.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
    if (!(handler instanceof HandlerMethod route)
        || !route.getBeanType().getName().startsWith(OWN_ROUTES)) {
      return List.of();
    }
    Set<String> known = DECLARED.computeIfAbsent(route.getMethod(), UnknownParameters::declaredBy);
    return exchange.getRequest().getQueryParams().keySet().stream()
        .filter(name -> !known.contains(name))
        .limit(MOST_WARNINGS)
        .map(
            name ->
                "%s is not a parameter of this route, and is ignored%s"
                    .formatted(
                        BadInputException.quote(name),
                        Spelling.hint(Spelling.nearest(name, known))))
        .toList();
  }

  /** Whether any route that takes a body reads all of a request's parameters. */
  public static boolean areAllForReadingABody(ServerHttpRequest request) {
    return request.getURI().getRawQuery() == null
        || FOR_BODIES.containsAll(request.getQueryParams().keySet());
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    if (exchange.getRequest().getURI().getRawQuery() != null) {
      exchange.getResponse().beforeCommit(() -> Mono.fromRunnable(() -> addHeaders(exchange)));
    }
    return chain.filter(exchange);
  }

  private static void addHeaders(ServerWebExchange exchange) {
    HttpHeaders headers = exchange.getResponse().getHeaders();
    of(exchange).stream()
        .map(warning -> warning.replaceAll("[^ -~]", "?"))
        .filter(warning -> !headers.containsHeaderValue(HEADER, warning))
        .forEach(warning -> headers.add(HEADER, warning));
  }

  private static Set<String> declaredBy(Method route) {
    Set<String> names = new TreeSet<>();
    for (var parameter : route.getParameters()) {
      if (parameter.isAnnotationPresent(RequestParam.class)) {
        names.add(parameter.getName());
      } else if (parameter.isAnnotationPresent(ParameterObject.class)) {
        Arrays.stream(parameter.getType().getRecordComponents())
            .map(RecordComponent::getName)
            .forEach(names::add);
      }
    }
    Operation operation = route.getAnnotation(Operation.class);
    if (operation != null) {
      Arrays.stream(operation.parameters()).map(Parameter::name).forEach(names::add);
    }
    if (!route.isAnnotationPresent(GetMapping.class)) {
      names.addAll(FOR_BODIES);
    }
    return names;
  }
}
