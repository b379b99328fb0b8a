apiVersion: apps/v1
kind: Deployment
metadata:
  name: bsn-api
spec:
  selector:
    matchLabels: { app: bsn-api }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app: bsn-api }
    spec:
      automountServiceAccountToken: false
      # Service links would set variables that start with BSN_, which the program reads as settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: bsn-api }
      containers:
        - name: bsn
          image: bsncloud
          args: [serve, --roles, api]
          envFrom:
            - configMapRef: { name: bsn-settings }
          env:
            - name: BSN_DATABASE
              valueFrom:
                secretKeyRef: { name: bsn-servers, key: database }
            - name: BSN_BUS
              valueFrom:
                secretKeyRef: { name: bsn-servers, key: bus }
            # A monitor that is called while a fall would be alerted.
            - name: BSN_Heartbeat__Url
              valueFrom:
                secretKeyRef: { name: bsn-servers, key: heartbeat, optional: true }
          ports:
            - { name: http, containerPort: 5080 }
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            # Frames and alerts get through without the bus, so its loss must not take every pod out of service.
            httpGet: { path: /health/database, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            # Go on serving until the load balancers have let go.
            preStop:
              sleep: { seconds: 5 }
          resources:
            requests: { cpu: 500m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: bsn-api
spec:
  selector: { app: bsn-api }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bsn-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: bsn-api }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: bsn-api
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: bsn-api }
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 900 }
