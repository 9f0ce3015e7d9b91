# Needs the secrets prover-tls and prover-database. See docs/replicas.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - disruption-budget.yaml
  - service.yaml
  - volume-claim.yaml
labels:
  - includeSelectors: true
    pairs:
      app.kubernetes.io/name: infocommit
      app.kubernetes.io/component: prover
