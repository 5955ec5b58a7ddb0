# For `promtool test rules`. Each alert is silent at first, and fires once its trouble has lasted.
rule_files:
  - ../../deploy/prometheus/alerts.yml

tests:
  - name: an overload in a coming hour, as two daemons report it
    interval: 1m
    input_series:
      - { series: 'sectord_load_limit_ratio{job="sectord",instance="a"}', values: 0.7x20 }
      - { series: 'sectord_planned_load_ratio{job="sectord",instance="a",hours_ahead="2"}', values: 0.7x9 0.82x9 }
      - { series: 'sectord_planned_load_ratio{job="sectord",instance="b",hours_ahead="2"}', values: 0.7x9 0.82x9 }
    alert_rule_test:
      - { alertname: SectordOverloadAhead, eval_time: 11m, exp_alerts: [] }
      - &overload
        alertname: SectordOverloadAhead
        eval_time: 12m
        exp_alerts:
          - exp_labels: &critical { job: sectord, severity: critical }
            exp_annotations:
              summary: A sector is planned at 82% load, now or in the coming hours.
              runbook: docs/monitoring.md#sectordoverloadahead

  - name: an overload now, where the parts add up but the daemons do not
    interval: 1m
    input_series:
      - { series: 'sectord_load_limit_ratio{job="sectord",instance="a"}', values: 0.7x20 }
      - { series: 'sectord_sector_load_ratio{job="sectord",instance="a",sector="S1",part="monitoring"}', values: 0.5x20 }
      - { series: 'sectord_sector_load_ratio{job="sectord",instance="b",sector="S1",part="monitoring"}', values: 0.5x20 }
      - { series: 'sectord_sector_load_ratio{job="sectord",instance="a",sector="S1",part="conflict"}', values: 0.1x9 0.32x9 }
    alert_rule_test:
      - { alertname: SectordOverloadAhead, eval_time: 9m, exp_alerts: [] }
      - *overload

  - name: a sector over the limit that a storm leaves
    interval: 1m
    input_series:
      - { series: 'sectord_planned_lowered_use_ratio{job="sectord",instance="a"}', values: 0.9x9 1.2x9 }
    alert_rule_test:
      - { alertname: SectordLoweredLimitPassed, eval_time: 11m, exp_alerts: [] }
      - alertname: SectordLoweredLimitPassed
        eval_time: 12m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: A sector is planned at 120% of the limit that an order leaves to it.
              runbook: docs/monitoring.md#sectordloweredlimitpassed

  - name: a hotspot under a centre's file, as two daemons report it
    interval: 1m
    input_series:
      - { series: 'sectord_planned_excess_entries{job="sectord",instance="a"}', values: 0x9 12x9 }
      - { series: 'sectord_planned_excess_entries{job="sectord",instance="b"}', values: 0x9 12x9 }
    alert_rule_test:
      - { alertname: SectordHotspotAhead, eval_time: 11m, exp_alerts: [] }
      - alertname: SectordHotspotAhead
        eval_time: 12m
        exp_alerts:
          - exp_labels: { job: sectord, severity: warning }
            exp_annotations:
              summary: An excess of 12 entries over capacity is planned, now or in the coming hours.
              runbook: docs/monitoring.md#sectordhotspotahead

  - name: the feed falls silent, and the plan runs out
    interval: 1m
    input_series:
      - { series: 'sectord_forecast_stale{job="sectord",instance="a"}', values: 0x9 1x20 }
      - { series: 'sectord_plan_ahead_seconds{job="sectord",instance="a"}', values: 4200-60x30 }
    alert_rule_test:
      - { alertname: SectordForecastStale, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordForecastStale
        eval_time: 11m
        exp_alerts:
          - exp_labels: { job: sectord, severity: warning }
            exp_annotations:
              summary: The forecast is stale.
              runbook: docs/monitoring.md#sectordforecaststale
      - { alertname: SectordPlanRunningOut, eval_time: 10m, exp_alerts: [] }
      - alertname: SectordPlanRunningOut
        eval_time: 20m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: The plan reaches only 50m 0s ahead.
              runbook: docs/monitoring.md#sectordplanrunningout

  - name: alarms that begin at 10m have fired a minute later, which leaves one for scraping and evaluating
    interval: 1m
    input_series:
      - { series: 'sectord_alarms{job="sectord",instance="a",kind="flights_lost"}', values: 0x9 1x4 0x20 }
      - { series: 'sectord_alarms{job="sectord",instance="b",kind="flights_lost"}', values: 0x9 1x4 0x20 }
      - { series: 'sectord_alarms{job="sectord",instance="a",kind="overload"}', values: 1x30 }
      - { series: 'sectord_alarms{job="sectord",instance="a",kind="cycle_overdue"}', values: 0x9 1x20 }
      - { series: 'sectord_alarms{job="sectord",instance="a",kind="lock"}', values: 0x9 1x20 }
      - { series: 'sectord_alarms{job="sectord",instance="a",kind="cut_short"}', values: 0x9 1x20 }
    alert_rule_test:
      - { alertname: SectordPlanCutShort, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordPlanCutShort
        eval_time: 11m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: The deadline left a window far from its demand, though positions are spare.
              runbook: docs/monitoring.md#sectordplancutshort
      - { alertname: SectordForecastMisleading, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordForecastMisleading
        eval_time: 11m
        exp_alerts:
          - exp_labels: { job: sectord, kind: flights_lost, severity: critical }
            exp_annotations:
              summary: A forecast may be hiding traffic (flights_lost). Withdraw or acknowledge it.
              runbook: docs/monitoring.md#sectordforecastmisleading
      - { alertname: SectordForecastMisleading, eval_time: 16m, exp_alerts: [] }
      - { alertname: SectordCycleOverdue, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordCycleOverdue
        eval_time: 11m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: A cycle is overdue, so new forecasts and orders do not reach the plan.
              runbook: docs/monitoring.md#sectordcycleoverdue
      - { alertname: SectordLockDoesNotFit, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordLockDoesNotFit
        eval_time: 11m
        exp_alerts:
          - exp_labels: { job: sectord, severity: warning }
            exp_annotations:
              summary: A lock does not fit the airspace, the blocks or the catalogue.
              runbook: docs/monitoring.md#sectordlockdoesnotfit

  - name: one cycle fails, and later all do
    interval: 1m
    input_series:
      - { series: 'sectord_last_cycle_failed{job="sectord",instance="a"}', values: 0 1 0x7 1x9 }
      - { series: 'sectord_cycle_failures_total{job="sectord",instance="a"}', values: 0 1x18 }
    alert_rule_test:
      - { alertname: SectordCycleFailing, eval_time: 6m, exp_alerts: [] }
      - &failing
        alertname: SectordCycleFailing
        eval_time: 18m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: The planning cycle keeps failing. The last good plan stands.
              runbook: docs/monitoring.md#sectordcyclefailing

  - name: cycles fail, and cannot record it
    interval: 1m
    input_series:
      - { series: 'sectord_last_cycle_failed{job="sectord",instance="a"}', values: 0x20 }
      - { series: 'sectord_cycle_failures_total{job="sectord",instance="a"}', values: 0+1x20 }
    alert_rule_test:
      - *failing

  - name: the standby takes over, and later nobody does
    interval: 1m
    input_series:
      - { series: 'sectord_lease_held{job="sectord",instance="a"}', values: 1x4 0x15 }
      - { series: 'sectord_lease_held{job="sectord",instance="b"}', values: 0x4 1x4 0x10 }
    alert_rule_test:
      - { alertname: SectordNoPlanner, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordNoPlanner
        eval_time: 11m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: No daemon holds the lease, so nothing is planned.
              runbook: docs/monitoring.md#sectordnoplanner

  - name: a daemon loses its database, and then ends
    interval: 1m
    input_series:
      - { series: 'sectord_database_up{job="sectord",instance="a"}', values: 1x4 0x4 }
      - { series: 'up{job="sectord",instance="a"}', values: 1x9 0x9 }
      - { series: 'up{job="another",instance="c"}', values: 0x20 }
    alert_rule_test:
      - { alertname: SectordDatabaseDown, eval_time: 4m, exp_alerts: [] }
      - alertname: SectordDatabaseDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: &critical-on-a { job: sectord, instance: a, severity: critical }
            exp_annotations:
              summary: a cannot read its database.
              runbook: docs/monitoring.md#sectorddatabasedown
      - { alertname: SectordDaemonDown, eval_time: 9m, exp_alerts: [] }
      - alertname: SectordDaemonDown
        eval_time: 11m
        exp_alerts:
          - exp_labels: *critical-on-a
            exp_annotations:
              summary: Prometheus cannot reach a.
              runbook: docs/monitoring.md#sectorddaemondown

  - name: Prometheus knows of no daemon
    interval: 1m
    alert_rule_test:
      - alertname: SectordDaemonDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: *critical
            exp_annotations:
              summary: Prometheus cannot reach any daemon.
              runbook: docs/monitoring.md#sectorddaemondown
