# It needs the secrets bsn-servers and bsn-tls, and servers of your own: see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bsn
resources:
  - api.yaml
  - ingest.yaml
  - inference.yaml
  - ingress.yaml
images:
  - name: bsncloud
    newTag: 0.1.0
configMapGenerator:
  - name: bsn-settings
    literals:
      - BSN_URLS=http://0.0.0.0:5080
      # Narrow this to the addresses of your ingress controller.
      - BSN_Api__TrustedProxies=10.0.0.0/8
      # What the database may take of its disk. Without it, nobody is warned before that is full.
      # - BSN_Space__LimitMegabytes=100000
