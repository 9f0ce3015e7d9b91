apiVersion: apps/v1
kind: Deployment
metadata:
  name: prover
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
              app.kubernetes.io/component: prover
      containers:
        - name: prover
          image: infocommit:2.0.0
          args: [prover, serve]
          env:
            - {name: INFOCOMMIT_LISTEN, value: "0.0.0.0:7702"}
            - {name: INFOCOMMIT_METRICS, value: "0.0.0.0:7712"}
            - {name: INFOCOMMIT_TLS, value: /secrets/tls}
            - {name: INFOCOMMIT_DATA, value: /data/prover}
            # The database's certificate is checked, so the URL needs sslrootcert=/secrets/database/ca.pem.
            - name: INFOCOMMIT_DATABASE
              valueFrom:
                secretKeyRef: {name: prover-database, key: url}
            - {name: INFOCOMMIT_DATABASE_PASSWORD_FILE, value: /secrets/database/password}
            # The rest of the memory caches the polynomials, which are mapped files.
            - {name: INFOCOMMIT_JAVA_OPTS, value: "-XX:MaxRAMPercentage=25"}
          ports:
            - {name: grpc, containerPort: 7702}
            - {name: metrics, containerPort: 7712}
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
            requests: {cpu: "1", memory: 4Gi}
            limits: {memory: 4Gi}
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
          secret: {secretName: prover-tls, defaultMode: 0440}
        - name: database
          secret: {secretName: prover-database, defaultMode: 0440}
        - name: data
          persistentVolumeClaim: {claimName: prover-data}
        - name: tmp
          emptyDir: {}
