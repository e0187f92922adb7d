# Push the image to your registry, name it below, then: kubectl apply -f deploy/kubernetes.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: fertifit
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: fertifit
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: fertifit
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9000"
    spec:
      automountServiceAccountToken: false
      # A Service named fertifit would otherwise set FERTIFIT_PORT to a URL.
      enableServiceLinks: false
      # Longer than FERTIFIT_DEADLINE_SECONDS, so that running requests finish.
      terminationGracePeriodSeconds: 660
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: fertifit
          image: fertifit:0.2.0
          ports:
            - name: http
              containerPort: 8000
            - name: metrics
              containerPort: 9000
          env:
            # An annotation cannot give Prometheus the API key. This port serves the metrics alone,
            # without the key, so keep it out of the Service.
            - name: FERTIFIT_METRICS_PORT
              value: "9000"
            - name: FERTIFIT_API_KEY
              valueFrom:
                secretKeyRef:
                  name: fertifit
                  key: api-key
                  optional: true
          # One worker keeps one core busy.
          resources:
            requests:
              cpu: "1"
              memory: 512Mi
            limits:
              memory: 1Gi
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 20
            timeoutSeconds: 10
          lifecycle:
            # Keep serving until the Service has stopped sending requests here.
            preStop:
              exec:
                command: [sleep, "10"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 1Gi
---
apiVersion: v1
kind: Service
metadata:
  name: fertifit
spec:
  selector:
    app.kubernetes.io/name: fertifit
  ports:
    - name: http
      port: 80
      targetPort: http
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: fertifit
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: fertifit
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: fertifit
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: fertifit
