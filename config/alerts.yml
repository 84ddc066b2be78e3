# Prometheus alert rules for dicut serve. docs/monitor.md lists the metrics.
groups:
  - name: dicut
    rules:
      - alert: DicutAboveThreshold
        expr: max by (topic) (dicut_threshold_side{side="above"}) == 1
        labels: {severity: warning}
        annotations:
          summary: "The best directed cut of {{ $labels.topic }} is above the threshold, bounds and all."
      - alert: DicutMoved
        expr: max by (topic) (dicut_moved) == 1
        labels: {severity: info}
        annotations:
          summary: "The estimate for {{ $labels.topic }} moved by more than its error."
      - alert: DicutRunFailed
        expr: max by (topic) (dicut_last_run_failed) == 1
        labels: {severity: critical}
        annotations:
          summary: "The last run on {{ $labels.topic }} failed, so its figures are old."
      - alert: DicutResultInDoubt
        expr: max by (topic) (dicut_warnings) > 0
        labels: {severity: warning}
        annotations:
          summary: "The last result for {{ $labels.topic }} has warnings."
      - alert: DicutNotReady
        expr: max by (topic) (dicut_ready) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "No instance can run on {{ $labels.topic }}; /health/ready says why."
      - alert: DicutAbsent
        expr: absent(dicut_ready)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "No dicut monitor is being scraped."
