apiVersion: apps/v1
kind: Deployment
metadata:
  name: cwc-worker
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: cwc-worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: cwc-worker}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: cwc
          args: [worker]
          env:
            - {name: CWC_COORDINATOR, value: "http://cwc-coordinator:50051"}
            - {name: CWC_LOG_FORMAT, value: json}
            - name: CWC_TOKEN
              valueFrom: {secretKeyRef: {name: cwc, key: CWC_WORKER_TOKEN}}
          # No liveness probe: a worker outlasts the coordinator's absence by itself.
          readinessProbe:
            exec: {command: [cwc, health]}
            periodSeconds: 30
            timeoutSeconds: 10
          # The worker starts a thread for each CPU of its limit. Each may use 1 GiB, by default, and
          # the process needs more for its seeds and reports.
          resources:
            limits: {cpu: "2", memory: 2560Mi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            readOnlyRootFilesystem: true
          volumeMounts:
            - {name: spool, mountPath: /data}
      volumes:
        - {name: spool, emptyDir: {}}
