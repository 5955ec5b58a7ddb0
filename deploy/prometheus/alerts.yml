# docs/monitoring.md says what to do about each alert.
# The daemons of a centre report the same plan, so `max by (job)` raises one alert for them all.
groups:
  - name: sectord-operations
    rules:
      - alert: SectordOverloadAhead
        expr: >-
          max by (job) (sectord_planned_load_ratio or sum without (part) (sectord_sector_load_ratio))
          > max by (job) (sectord_load_limit_ratio)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A sector is planned at {{ $value | humanizePercentage }} load, now or in the coming hours.
          runbook: docs/monitoring.md#sectordoverloadahead

      - alert: SectordLoweredLimitPassed
        expr: max by (job) (sectord_planned_lowered_use_ratio) > 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A sector is planned at {{ $value | humanizePercentage }} of the limit that an order leaves to it.
          runbook: docs/monitoring.md#sectordloweredlimitpassed

      - alert: SectordHotspotAhead
        # With a centre's file, declared capacities take the place of the load limit.
        expr: max by (job) (sectord_planned_excess_entries) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: An excess of {{ $value | humanize }} entries over capacity is planned, now or in the coming hours.
          runbook: docs/monitoring.md#sectordhotspotahead

      - alert: SectordPlanCutShort
        expr: max by (job) (sectord_alarms{kind="cut_short"}) > 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: The deadline left a window far from its demand, though positions are spare.
          runbook: docs/monitoring.md#sectordplancutshort

      - alert: SectordForecastStale
        expr: max by (job) (sectord_forecast_stale) == 1
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The forecast is stale.
          runbook: docs/monitoring.md#sectordforecaststale

      - alert: SectordForecastMisleading
        expr: max by (job, kind) (sectord_alarms{kind=~"flights_lost|issued_ahead|outranked"}) > 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: A forecast may be hiding traffic ({{ $labels.kind }}). Withdraw or acknowledge it.
          runbook: docs/monitoring.md#sectordforecastmisleading

      - alert: SectordLockDoesNotFit
        expr: max by (job) (sectord_alarms{kind="lock"}) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: A lock does not fit the airspace, the blocks or the catalogue.
          runbook: docs/monitoring.md#sectordlockdoesnotfit

      - alert: SectordPlanRunningOut
        expr: max by (job) (sectord_plan_ahead_seconds) < 3600
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The plan reaches only {{ $value | humanizeDuration }} ahead.
          runbook: docs/monitoring.md#sectordplanrunningout

  - name: sectord-service
    rules:
      - alert: SectordCycleFailing
        # The second half is for a daemon that cannot even record its failures.
        expr: >-
          max by (job) (sectord_last_cycle_failed) == 1
          or sum by (job) (increase(sectord_cycle_failures_total[5m])) > 2
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The planning cycle keeps failing. The last good plan stands.
          runbook: docs/monitoring.md#sectordcyclefailing

      - alert: SectordCycleOverdue
        # The daemon holds the age of the last cycle, and of unplanned input, against its own deadline.
        expr: max by (job) (sectord_alarms{kind="cycle_overdue"}) > 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: A cycle is overdue, so new forecasts and orders do not reach the plan.
          runbook: docs/monitoring.md#sectordcycleoverdue

      - alert: SectordNoPlanner
        expr: max by (job) (sectord_lease_held) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No daemon holds the lease, so nothing is planned.
          runbook: docs/monitoring.md#sectordnoplanner

      - alert: SectordDatabaseDown
        expr: sectord_database_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot read its database."
          runbook: docs/monitoring.md#sectorddatabasedown

      - alert: SectordDaemonDown
        expr: up{job="sectord"} == 0 or absent(up{job="sectord"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Prometheus cannot reach {{ or $labels.instance "any daemon" }}.
          runbook: docs/monitoring.md#sectorddaemondown
