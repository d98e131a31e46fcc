apiVersion: apps/v1
kind: Deployment
metadata:
  name: topsis-rad
spec:
  replicas: 2
  strategy:
    rollingUpdate:
      # Once a migration has run, the old pods refuse the database. So all new ones start at once.
      maxSurge: 100%
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: topsis-rad
      app.kubernetes.io/component: api
  template:
    metadata:
      labels:
        app.kubernetes.io/name: topsis-rad
        app.kubernetes.io/component: api
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8000"
    spec:
      automountServiceAccountToken: false
      # They would add TOPSIS_RAD_* variables that are not settings.
      enableServiceLinks: false
      # Longer than the pause before stopping and the shutdown time-out together.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: topsis-rad
              app.kubernetes.io/component: api
      initContainers:
        # Every pod runs it. One takes the lock and migrates; the others wait and find it done.
        - name: migrate
          image: topsis-rad
          args: [migrate]
          envFrom:
            - configMapRef:
                name: topsis-rad-settings
          env:
            - name: TOPSIS_RAD_DATABASE_URL
              valueFrom:
                secretKeyRef:
                  name: topsis-rad-database
                  key: url
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      containers:
        - name: api
          image: topsis-rad
          ports:
            - name: http
              containerPort: 8000
          envFrom:
            - configMapRef:
                name: topsis-rad-settings
          env:
            - name: TOPSIS_RAD_DATABASE_URL
              valueFrom:
                secretKeyRef:
                  name: topsis-rad-database
                  key: url
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            timeoutSeconds: 5
            failureThreshold: 120
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 3
          # Patient, since a restart cuts off all work. It does not ask the database.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 30
            timeoutSeconds: 20
            failureThreshold: 6
          lifecycle:
            # Requests still arrive until every node has dropped the pod from the Service.
            preStop:
              exec:
                command: [sleep, "5"]
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # For files in transit.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 2Gi
