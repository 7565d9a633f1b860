apiVersion: v1
kind: Service
metadata:
  name: {{ include "marquee.fullname" . }}
  labels:
    {{- include "marquee.labels" . | nindent 4 }}
    app.kubernetes.io/component: api
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "marquee.selector" . | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
---
# Gives each pod the name that other replicas call it by, which they need before it is ready.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "marquee.fullname" . }}-pods
  labels: {{- include "marquee.labels" . | nindent 4 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "marquee.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
