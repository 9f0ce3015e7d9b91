# Headless: the name resolves to every ready pod, and gRPC's clients balance across them.
apiVersion: v1
kind: Service
metadata:
  name: prover
spec:
  clusterIP: None
  ports:
    - {name: grpc, port: 7702}
