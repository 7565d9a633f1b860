{{- if not .Values.auth.existingSecret }}
{{- $earlier := (lookup "v1" "Secret" .Release.Namespace (include "marquee.secret" .)).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "marquee.secret" . }}
  labels: {{- include "marquee.labels" . | nindent 4 }}
data:
  {{- range list "ingest-token" "agent-token" "read-token" "admin-token" "cluster-secret" }}
  {{ . }}: {{ get $earlier . | default (randAlphaNum 40 | b64enc) | quote }}
  {{- end }}
{{- end }}
