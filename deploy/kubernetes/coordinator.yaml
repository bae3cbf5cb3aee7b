apiVersion: v1
kind: Service
metadata:
  name: cwc-coordinator
spec:
  selector: {app.kubernetes.io/name: cwc-coordinator}
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cwc-coordinator
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: cwc-coordinator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: cwc-coordinator}
    spec:
      automountServiceAccountToken: false
      # They would add variables named CWC_*.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: coordinator
          image: cwc
          args: [coordinator]
          env:
            - {name: CWC_LISTEN, value: "0.0.0.0:50051"}
            - {name: CWC_DATABASE, value: "postgres://cwc@cwc-postgres/cwc"}
            - {name: CWC_LOG_FORMAT, value: json}
            - name: PGPASSWORD
              valueFrom: {secretKeyRef: {name: cwc, key: POSTGRES_PASSWORD}}
            - name: CWC_ADMIN_TOKEN
              valueFrom: {secretKeyRef: {name: cwc, key: CWC_ADMIN_TOKEN}}
            - name: CWC_WORKER_TOKEN
              valueFrom: {secretKeyRef: {name: cwc, key: CWC_WORKER_TOKEN}}
          ports:
            - {name: grpc, containerPort: 50051}
          startupProbe:
            tcpSocket: {port: grpc}
            periodSeconds: 2
            failureThreshold: 150
          # The health service fails while Postgres is away, which a restart would not mend.
          livenessProbe:
            tcpSocket: {port: grpc}
          readinessProbe:
            grpc: {port: 50051}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            readOnlyRootFilesystem: true
