server:
  # Nothing is authenticated, so reaching the service from elsewhere has to be asked for.
  address: 127.0.0.1
  port: 8080
  shutdown: graceful

spring:
  application.name: marquee
  main.banner-mode: "off"

management:
  endpoints.web.exposure.include: health, prometheus
  endpoint.health.probes.enabled: true

springdoc:
  api-docs.enabled: true
  swagger-ui.enabled: true

logging.level:
  # It repeats, at length, the cause of a failed start.
  org.springframework.boot.web.server.reactive.context: error
