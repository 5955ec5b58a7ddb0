global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The alerts and dashboards know the job by this name.
  - job_name: sectord
    file_sd_configs:
      - files: [targets.yml]
    # With `service.private`, reads need the token too:
    # authorization:
    #   credentials_file: /etc/prometheus/sectord-token
