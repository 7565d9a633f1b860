# Marquee, Prometheus and Grafana on one machine. Nothing asks for a token, so every port is
# published on loopback alone. See docs/deploying.md.

x-marquee: &marquee
  build: .
  restart: unless-stopped
  read_only: true
  # RocksDB and zstd unpack their native libraries here, and uploads wait here.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  mem_limit: 2g
  stop_grace_period: 60s

x-replica: &replica
  <<: *marquee
  profiles: [cluster]
  depends_on:
    kafka: {condition: service_healthy}
  networks:
    default: {aliases: [replicas]}

x-open: &open
  MARQUEE_AUTH_ALLOW_OPEN: "true"
  MARQUEE_METRICS_TOP_VIDEOS: "10"

x-joining: &joining
  <<: *open
  MARQUEE_KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  MARQUEE_KAFKA_SECRET: ${MARQUEE_KAFKA_SECRET:-for-this-machine-only}

services:
  marquee:
    <<: *marquee
    environment:
      <<: *open
      MARQUEE_DEMO: ${MARQUEE_DEMO:-false}
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["marquee:/data"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/prometheus/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./helm/marquee/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    depends_on: [prometheus]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/savings.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/datasource.yml:/etc/grafana/provisioning/datasources/marquee.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/marquee.yml:ro
      - ./helm/marquee/dashboards:/etc/grafana/dashboards:ro

  kafka:
    image: apache/kafka:4.1.0
    profiles: [cluster]
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS: "1000"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 10s
      timeout: 20s
      retries: 12
    volumes: ["kafka:/var/lib/kafka/data"]

  replica-1:
    <<: *replica
    environment: {<<: *joining, MARQUEE_KAFKA_ADVERTISED_ADDRESS: replica-1}
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["replica-1:/data"]

  replica-2:
    <<: *replica
    environment: {<<: *joining, MARQUEE_KAFKA_ADVERTISED_ADDRESS: replica-2}
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["replica-2:/data"]

  replica-3:
    <<: *replica
    environment: {<<: *joining, MARQUEE_KAFKA_ADVERTISED_ADDRESS: replica-3}
    ports: ["127.0.0.1:8083:8080"]
    volumes: ["replica-3:/data"]

volumes:
  marquee:
  prometheus:
  kafka:
  replica-1:
  replica-2:
  replica-3:
