apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [coordinator.yaml, postgres.yaml, worker.yaml]
# Put your registry's name for the image here.
images:
  - {name: cwc, newName: cwc, newTag: 0.3.0}
replicas:
  - {name: cwc-worker, count: 4}
# Not in the repository: docs/deploy.md says how to make it.
secretGenerator:
  - {name: cwc, envs: [.env]}
