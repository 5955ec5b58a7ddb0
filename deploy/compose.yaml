# There is no default password: Compose refuses to start until each variable is set. See docs/deployment.md.
name: sectord

services:
  sectord:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      SECTORD_TOKEN: ${SECTORD_TOKEN:?set the token that writes need}
      SECTORD_SERVICE__DATABASE: postgresql://sectord@postgres/sectord
      PGPASSWORD: ${POSTGRES_PASSWORD:?set the password of the database}
    volumes:
      - type: bind
        source: ${AIRSPACE:?set the full path of the airspace file}
        target: /etc/sectord/airspace.geojson
        read_only: true
      - compiled:/var/cache/sectord
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      postgres: { condition: service_healthy }
    init: true
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: sectord
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set the password of the database}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that runs during the first set-up already answers on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=sectord]
      interval: 5s
      retries: 12
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v2.53.0
    volumes:
      - ./prometheus/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - ./prometheus/targets.compose.yml:/etc/prometheus/targets.yml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.6.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set the password of the Grafana user admin}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      PROMETHEUS_URL: http://prometheus:9090
    volumes:
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/dashboards:/etc/grafana/dashboards/sectord:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  compiled:
  grafana:
  postgres:
  prometheus:
