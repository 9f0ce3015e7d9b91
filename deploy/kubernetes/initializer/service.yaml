# Headless: the name resolves to every ready pod, and gRPC's clients balance across them.
apiVersion: v1
kind: Service
metadata:
  name: initializer
spec:
  clusterIP: None
  ports:
    - {name: grpc, port: 7701}
