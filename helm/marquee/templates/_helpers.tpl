{{/* Short enough for the suffixes of a StatefulSet's pods and their labels. */}}
{{- define "marquee.fullname" -}}
{{- ternary .Release.Name (printf "%s-marquee" .Release.Name) (contains "marquee" .Release.Name) | trunc 52 | trimSuffix "-" -}}
{{- end }}

{{- define "marquee.secret" -}}
{{- .Values.auth.existingSecret | default (include "marquee.fullname" .) -}}
{{- end }}

{{- define "marquee.image" -}}
{{- printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote -}}
{{- end }}

{{- define "marquee.selector" -}}
app.kubernetes.io/name: marquee
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "marquee.labels" -}}
{{ include "marquee.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{- define "marquee.podSecurity" -}}
automountServiceAccountToken: false
# Links would put MARQUEE_* variables, which are settings, in the environment.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
{{- with .Values.image.pullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{- define "marquee.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes a name and a value. JSON keeps a large number from being printed as 2e+07. */}}
{{- define "marquee.flag" -}}
{{- $value := index . 1 -}}
{{- printf "--%s=%s" (first .) (ternary (toString $value) (toJson $value) (kindIs "string" $value)) | quote -}}
{{- end }}
