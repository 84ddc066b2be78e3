# For promtool test rules.
rule_files: [../../../../config/alerts.yml]
tests:
  - name: a healthy monitor whose figure moves raises nothing
    interval: 1m
    input_series:
      - {series: 'dicut_ready{topic="t"}', values: 1x10}
      - {series: 'dicut_threshold_side{topic="t",side="above"}', values: 0x10}
      - {series: 'dicut_threshold_side{topic="t",side="unsure"}', values: 1x10}
      - {series: 'dicut_last_run_failed{topic="t"}', values: 0x10}
      - {series: 'dicut_warnings{topic="t"}', values: 0x10}
      - {series: 'dicut_moves_total{topic="t"}', values: 0+1x10}
      - {series: 'dicut_webhook_waiting{topic="t"}', values: 0x5 1 1 0x3}
      - {series: 'dicut_lag{topic="t"}', values: 0 900000x2 40x7}
    promql_expr_test:
      - {expr: count(ALERTS), eval_time: 10m, exp_samples: []}
  - name: each fault raises its alert, once for two instances
    interval: 1m
    input_series:
      - {series: 'dicut_ready{topic="t"}', values: 0x10}
      - {series: 'dicut_alert{topic="t",id="1",kind="block",vertex="v",instance="a"}', values: 1x10}
      - {series: 'dicut_alert{topic="t",id="1",kind="block",vertex="v",instance="b"}', values: 1x10}
      - {series: 'dicut_alerts_unlisted{topic="t"}', values: 3x10}
      - {series: 'dicut_webhook_waiting{topic="t"}', values: 1x10}
      - {series: 'dicut_last_run_failed{topic="t",instance="a"}', values: 1x10}
      - {series: 'dicut_last_run_failed{topic="t",instance="b"}', values: 1x10}
      - {series: 'dicut_warnings{topic="t"}', values: 2x10}
      - {series: 'dicut_moves_total{topic="t"}', values: 0+1x10}
      - {series: 'dicut_crossings_total{topic="t"}', values: 0+1x10}
      - {series: 'dicut_lag{topic="t"}', values: 900000x10}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: [{labels: '{}', value: 7}]
  - name: an open alert pages with its kind and vertex until it resolves
    interval: 1m
    input_series:
      - {series: 'dicut_alert{topic="t",graph="EUR",id="1",kind="fan-in",vertex="hub"}', values: 1x9 stale}
    alert_rule_test:
      - alertname: DicutAlert
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, topic: t, graph: EUR, id: "1", kind: fan-in, vertex: hub}
            exp_annotations: {summary: fan-in at hub in t/EUR}
      - {alertname: DicutAlert, eval_time: 11m, exp_alerts: []}
  - name: a monitor that is gone is noticed
    interval: 1m
    promql_expr_test:
      - expr: count(ALERTS{alertname="DicutAbsent",alertstate="firing"})
        eval_time: 10m
        exp_samples: [{labels: '{}', value: 1}]
  - name: one failed scrape raises nothing
    interval: 1m
    input_series:
      - {series: 'dicut_ready{topic="t"}', values: 1x9 stale 1x10}
      - {series: 'dicut_moves_total{topic="t"}', values: 3x9 stale 3x10}
      - {series: 'dicut_crossings_total{topic="t"}', values: 1x9 stale 1x10}
    promql_expr_test:
      - {expr: 'count(count_over_time(ALERTS{alertstate="firing"}[12m]))', eval_time: 20m, exp_samples: []}
  - name: a stuck instance fires at once, though its standby is ready
    interval: 1m
    input_series:
      - {series: 'dicut_ready{topic="t",instance="active"}', values: 0x10}
      - {series: 'dicut_blind{topic="t",instance="active",cause="instance"}', values: 1x10}
      - {series: 'dicut_ready{topic="t",instance="standby"}', values: 1x10}
      - {series: 'dicut_blind{topic="t",instance="standby",cause="instance"}', values: 0x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 0m
        exp_samples: [{labels: '{alertname="DicutBlind"}', value: 1}]
      - expr: count(ALERTS{alertstate="firing",alertname="DicutNotReady"})
        eval_time: 6m
        exp_samples: [{labels: '{}', value: 1}]
