apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: topsis-rad
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: topsis-rad
  minReplicas: 2
  # A pod holds 8 connections, briefly 10, and a rollout doubles the pods. PostgreSQL allows 100.
  maxReplicas: 5
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 80
