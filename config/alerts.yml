# Prometheus alert rules for dicut serve and dicut watch. docs/monitor.md lists the metrics.
# Under --group-by each graph alerts by itself. Graphs without a label share one alert.
groups:
  - name: dicut
    rules:
      - alert: DicutAboveThreshold
        expr: max by (topic, graph) (dicut_threshold_side{side="above"}) == 1
        labels: {severity: warning}
        annotations:
          summary: "The best directed cut of {{ $labels.topic }}{{ with $labels.graph }}/{{ . }}{{ end }} is above the threshold, bounds and all."
      # A live result may be replaced between two scrapes, so the next two rules read counters.
      # Their "unless" finds a counter that had already risen when it was first scraped.
      - alert: DicutCrossed
        expr: |
          max by (topic, graph) (
            increase(dicut_crossings_total[5m]) > 0
            or (dicut_crossings_total > 0 unless last_over_time(dicut_crossings_total[1d] offset 5m)))
        labels: {severity: info}
        annotations:
          summary: "The estimate for {{ $labels.topic }}{{ with $labels.graph }}/{{ . }}{{ end }} crossed the threshold in the last five minutes."
      - alert: DicutMoved
        expr: |
          max by (topic, graph) (
            increase(dicut_moves_total[5m]) > 0
            or (dicut_moves_total > 0 unless last_over_time(dicut_moves_total[1d] offset 5m)))
        labels: {severity: info}
        annotations:
          summary: "The estimate for {{ $labels.topic }}{{ with $labels.graph }}/{{ . }}{{ end }} moved in the last five minutes."
      - alert: DicutRunFailed
        expr: max by (topic, graph) (dicut_last_run_failed) == 1
        labels: {severity: critical}
        annotations:
          summary: "The last result for {{ $labels.topic }}{{ with $labels.graph }}/{{ . }}{{ end }} is a failure, so its figures are old."
      - alert: DicutResultInDoubt
        expr: max by (topic, graph) (dicut_warnings) > 0
        labels: {severity: warning}
        annotations:
          summary: "The last result for {{ $labels.topic }}{{ with $labels.graph }}/{{ . }}{{ end }} has warnings."
      # Choose a number of records that your topic takes a minute or so to receive.
      - alert: DicutBehind
        expr: max by (topic) (dicut_lag > 100000)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The live figures for {{ $labels.topic }} are far behind the topic."
      # An instance waits 20 to 30 seconds before it says this, so the rule need not.
      - alert: DicutBlind
        expr: max by (topic, cause) (dicut_blind) == 1
        labels: {severity: critical}
        annotations:
          summary: "Changes to {{ $labels.topic }} do not reach its figures. The cause: {{ $labels.cause }}; /health/ready says more."
      # Any instance counts, since a standby is ready even while the active one is stuck.
      - alert: DicutNotReady
        expr: min by (topic) (dicut_ready) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "An instance for {{ $labels.topic }} is not ready; /health/ready says why."
      - alert: DicutAbsent
        expr: absent(dicut_ready)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "No dicut monitor is being scraped."
