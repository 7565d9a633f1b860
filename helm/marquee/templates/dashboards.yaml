{{- if .Values.dashboards.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "marquee.fullname" . }}-dashboards
  labels: {{- merge (dict) .Values.dashboards.labels (include "marquee.labels" . | fromYaml) | toYaml | nindent 4 }}
data:
  {{- range $path, $contents := .Files.Glob "dashboards/*.json" }}
  marquee-{{ base $path }}: {{ toString $contents | toJson }}
  {{- end }}
{{- end }}
