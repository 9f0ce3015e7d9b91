# Every replica reads and writes the same polynomials and masks.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: prover-data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
