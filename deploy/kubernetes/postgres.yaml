apiVersion: v1
kind: Service
metadata:
  name: cwc-postgres
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: cwc-postgres}
  ports:
    - {name: postgres, port: 5432}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cwc-postgres
spec:
  serviceName: cwc-postgres
  selector:
    matchLabels: {app.kubernetes.io/name: cwc-postgres}
  template:
    metadata:
      labels: {app.kubernetes.io/name: cwc-postgres}
    spec:
      automountServiceAccountToken: false
      # The official image's postgres user.
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: postgres
          image: postgres:17
          env:
            - {name: POSTGRES_USER, value: cwc}
            # The root of a volume may hold lost+found, which initdb refuses.
            - {name: PGDATA, value: /var/lib/postgresql/data/cwc}
            - name: POSTGRES_PASSWORD
              valueFrom: {secretKeyRef: {name: cwc, key: POSTGRES_PASSWORD}}
          readinessProbe:
            exec: {command: [pg_isready, --host, 127.0.0.1, --username, cwc]}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: cwc-postgres
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: cwc-postgres}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: cwc-coordinator}
