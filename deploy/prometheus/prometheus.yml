global:
  scrape_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: marquee
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["marquee:8080"]

  # Found by name, so that there are none unless the cluster profile is up.
  - job_name: marquee-cluster
    metrics_path: /actuator/prometheus
    dns_sd_configs:
      - {names: [replicas], type: A, port: 8080}
