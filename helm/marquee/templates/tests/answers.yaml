# Asks the installed service for a ranking, with the read token. It sends no event.
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "marquee.fullname" . }}-test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  {{- include "marquee.podSecurity" . | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: test
      image: {{ include "marquee.image" . }}
      imagePullPolicy: {{ .Values.image.pullPolicy }}
      {{- include "marquee.containerSecurity" . | nindent 6 }}
      command:
        - bash
        - -ec
        - |
          exec 3<>/dev/tcp/{{ include "marquee.fullname" . }}/{{ .Values.service.port }}
          printf 'GET /top HTTP/1.1\r\nHost: marquee\r\nAuthorization: Bearer %s\r\nConnection: close\r\n\r\n' "${TOKEN%%,*}" >&3
          grep '"items"' <&3
      env:
        - name: TOKEN
          valueFrom:
            secretKeyRef: {name: {{ include "marquee.secret" . | quote }}, key: read-token}
      resources:
        requests: {cpu: 10m, memory: 32Mi}
        limits: {memory: 32Mi}
