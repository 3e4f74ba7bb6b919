# A Ray cluster for `islands`, for KubeRay 1.6 or later.
#
# Build an image that holds this project, push it, and put its name in both places below:
#
#     FROM rayproject/ray:2.61.0-py311
#     COPY --chown=ray . /tmp/timetable-islands
#     RUN pip install /tmp/timetable-islands
#
# Then:
#
#     kubectl apply -f kuberay.yaml
#     head=$(kubectl get pod -l ray.io/cluster=islands,ray.io/node-type=head -o name)
#     kubectl cp problem.tim "${head#pod/}":/data/problem.tim
#     kubectl exec -it "$head" -- islands solve /data/problem.tim --address auto --out /data/results
#
# A solve that finds no worker ready yet waits for them.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: islands-data
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 10Gi
---
apiVersion: ray.io/v1
kind: RayCluster
metadata:
  name: islands
spec:
  rayVersion: "2.61.0"
  # KubeRay makes a token, keeps it in a Secret, and gives it to every pod.
  authOptions:
    mode: token
  headGroupSpec:
    rayStartParams:
      num-cpus: "0" # the head runs the command, and no islands
      disable-usage-stats: "true"
    template:
      spec:
        securityContext:
          fsGroup: 100 # so that the image's user can write to the volume
        containers:
          - name: ray-head
            image: registry.example/timetable-islands:0.2.0
            resources:
              requests: {cpu: "2", memory: 4Gi}
              limits: {cpu: "2", memory: 4Gi}
            volumeMounts:
              - {name: data, mountPath: /data}
        # Checkpoints and results outlive the pod. Workers need no volume.
        volumes:
          - name: data
            persistentVolumeClaim:
              claimName: islands-data
  workerGroupSpecs:
    - groupName: islands
      replicas: 4
      minReplicas: 4
      maxReplicas: 4
      rayStartParams: {}
      template:
        spec:
          containers:
            - name: ray-worker
              image: registry.example/timetable-islands:0.2.0
              # An island for each core.
              resources:
                requests: {cpu: "8", memory: 8Gi}
                limits: {cpu: "8", memory: 8Gi}
