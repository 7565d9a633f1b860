server:
  # Listening elsewhere has to be asked for, and needs a token or marquee.auth.allow-open.
  address: 127.0.0.1
  port: 8080
  shutdown: graceful
  netty.idle-timeout: 2m

spring:
  application.name: marquee
  autoconfigure.exclude:
    # It would make up a user, and log its password.
    - org.springframework.boot.security.autoconfigure.ReactiveUserDetailsServiceAutoConfiguration
    # These inspect every bean's methods at the start, and no bean here is proxied.
    - org.springframework.boot.autoconfigure.aop.AopAutoConfiguration
    - org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration
  # An endless stream never drains, so the wait for requests under way has an end.
  lifecycle.timeout-per-shutdown-phase: 15s
  main.banner-mode: "off"

management:
  endpoints.web.exposure.include: health, prometheus
  # A timer around each security filter costs more than the filters do.
  observations.enable.spring.security: false
  endpoint.health.probes.enabled: true

springdoc:
  api-docs.enabled: true
  swagger-ui.enabled: true

logging.level:
  # It repeats, at length, the cause of a failed start.
  org.springframework.boot.web.server.reactive.context: error
  # Kafka's clients list every setting as they start, and each says so whenever a broker is away.
  org.apache.kafka: warn
  org.apache.kafka.clients.NetworkClient: error
  org.apache.kafka.streams.StreamsConfig: error
