apiVersion: 1
providers:
  - name: marquee
    folder: Marquee
    type: file
    options:
      path: /etc/grafana/dashboards
