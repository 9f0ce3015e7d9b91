apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: prover
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: prover
