{{- if .Values.prometheusRule.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "marquee.fullname" . }}
  labels: {{- merge (dict) .Values.prometheusRule.labels (include "marquee.labels" . | fromYaml) | toYaml | nindent 4 }}
spec: {{- .Files.Get "alerts.yml" | nindent 2 }}
{{- end }}
