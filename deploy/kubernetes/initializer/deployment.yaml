apiVersion: apps/v1
kind: Deployment
metadata:
  name: initializer
spec:
  replicas: 2
  # A headless service is only DNS. An old pod must stay until the caches of the cluster and of clients name a new one.
  minReadySeconds: 60
  # Not for an upgrade from 1.0.0 or 1.1.0, which cannot share a migrated database: scale to 0 first. See CHANGELOG.md.
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # A server drains for up to 25 s.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/component: initializer
      containers:
        - name: initializer
          image: infocommit:2.0.0
          args: [initializer, serve, --prover, "prover:7702"]
          env:
            - {name: INFOCOMMIT_LISTEN, value: "0.0.0.0:7701"}
            - {name: INFOCOMMIT_METRICS, value: "0.0.0.0:7711"}
            - {name: INFOCOMMIT_TLS, value: /secrets/tls}
            - {name: INFOCOMMIT_DATA, value: /data/initializer}
            # The database's certificate is checked, so the URL needs sslrootcert=/secrets/database/ca.pem.
            - name: INFOCOMMIT_DATABASE
              valueFrom:
                secretKeyRef: {name: initializer-database, key: url}
            - {name: INFOCOMMIT_DATABASE_PASSWORD_FILE, value: /secrets/database/password}
            - {name: INFOCOMMIT_JAVA_OPTS, value: "-XX:MaxRAMPercentage=50"}
          ports:
            - {name: grpc, containerPort: 7701}
            - {name: metrics, containerPort: 7711}
          # Over HTTP, because Kubernetes' gRPC probes cannot present a client certificate.
          startupProbe:
            httpGet: {path: /livez, port: metrics}
            periodSeconds: 2
            # An hour, because a server migrates its database before it listens.
            failureThreshold: 1800
          livenessProbe:
            httpGet: {path: /livez, port: metrics}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /secrets/tls, readOnly: true}
            - {name: database, mountPath: /secrets/database, readOnly: true}
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: initializer-tls, defaultMode: 0440}
        - name: database
          secret: {secretName: initializer-database, defaultMode: 0440}
        - name: data
          emptyDir: {}
        - name: tmp
          emptyDir: {}
