{{- if .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "marquee.fullname" . }}
  labels: {{- merge (dict) .Values.serviceMonitor.labels (include "marquee.labels" . | fromYaml) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels:
      {{- include "marquee.selector" . | nindent 6 }}
      app.kubernetes.io/component: api
  endpoints:
    - port: http
      path: /actuator/prometheus
      interval: {{ .Values.serviceMonitor.interval }}
      # The metrics' own label "node" is an edge, and must not give way to Kubernetes's.
      honorLabels: true
      authorization:
        credentials: {name: {{ include "marquee.secret" . | quote }}, key: read-token}
{{- end }}
