# Prometheus alert rules for dicut serve and dicut watch. docs/monitor.md lists the metrics.
# Under --group-by each graph alerts by itself. In the rules on results, graphs without a label share one alert.
groups:
  - name: dicut
    rules:
      # Every instance has the same series, so max makes one page of them.
      - alert: DicutAlert
        expr: max by (topic, graph, id, kind, vertex) (dicut_alert) == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.kind }}{{ with $labels.vertex }} at {{ . }}{{ end }} in {{ $labels.topic }}{{ with $labels.graph }}/{{ . }}{{ end }}"
      - alert: DicutAlertsUnlisted
        expr: max by (topic) (dicut_alerts_unlisted) > 0
        labels: {severity: critical}
        annotations:
          summary: "More alerts are open in {{ $labels.topic }} than the metrics list; the page has them all."
      - alert: DicutWebhookStuck
        expr: max by (topic) (dicut_webhook_waiting) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Alerts for {{ $labels.topic }} wait for the webhook; the log says why."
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
