apiVersion: 1

datasources:
  - name: Prometheus (sectord)
    uid: sectord-prometheus
    type: prometheus
    access: proxy
    # Grafana takes this from its environment.
    url: $PROMETHEUS_URL
    editable: false
    jsonData:
      timeInterval: 15s
