# The controller must pass WebSockets and bodies of 16 MiB.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: bsn
spec:
  tls:
    - { hosts: [bsn.example.org], secretName: bsn-tls }
  rules:
    - host: bsn.example.org
      http:
        paths:
          - path: /api/v1/frames
            pathType: Exact
            backend:
              service: { name: bsn-ingest, port: { name: http } }
          - path: /api/v1/gateway/health
            pathType: Exact
            backend:
              service: { name: bsn-ingest, port: { name: http } }
          - path: /
            pathType: Prefix
            backend:
              service: { name: bsn-api, port: { name: http } }
