# For promtool test rules.
rule_files: [../../../../config/alerts.yml]
tests:
  - name: a healthy monitor that is unsure of its side raises nothing
    interval: 1m
    input_series:
      - {series: 'dicut_ready{topic="t"}', values: 1x10}
      - {series: 'dicut_threshold_side{topic="t",side="above"}', values: 0x10}
      - {series: 'dicut_threshold_side{topic="t",side="unsure"}', values: 1x10}
      - {series: 'dicut_last_run_failed{topic="t"}', values: 0x10}
      - {series: 'dicut_warnings{topic="t"}', values: 0x10}
      - {series: 'dicut_moved{topic="t"}', values: 0x10}
    promql_expr_test:
      - {expr: count(ALERTS), eval_time: 10m, exp_samples: []}
  - name: each fault raises its alert, once for two instances
    interval: 1m
    input_series:
      - {series: 'dicut_ready{topic="t"}', values: 0x10}
      - {series: 'dicut_threshold_side{topic="t",side="above"}', values: 1x10}
      - {series: 'dicut_last_run_failed{topic="t",instance="a"}', values: 1x10}
      - {series: 'dicut_last_run_failed{topic="t",instance="b"}', values: 1x10}
      - {series: 'dicut_warnings{topic="t"}', values: 2x10}
      - {series: 'dicut_moved{topic="t"}', values: 1x10}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: [{labels: '{}', value: 5}]
  - name: a monitor that is gone is noticed
    interval: 1m
    promql_expr_test:
      - expr: count(ALERTS{alertname="DicutAbsent",alertstate="firing"})
        eval_time: 10m
        exp_samples: [{labels: '{}', value: 1}]
