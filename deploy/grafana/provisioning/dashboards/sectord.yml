apiVersion: 1

providers:
  - name: sectord
    folder: sectord
    type: file
    options:
      path: /etc/grafana/dashboards/sectord
