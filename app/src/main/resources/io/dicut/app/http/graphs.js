// The list of graphs, which comes first under --group-by.

const GRAPHS_AT_ONCE = 100;
const STATES = ['empty', 'none', 'below', 'unsure', 'above', 'alerting', 'failed'];
const compareNames = new Intl.Collator('en', { numeric: true }).compare;

/** The list's order and length are in the address, so that they outlast Back and a reload. */
function graphList() {
  const { sort, order, shown, filter = '' } = opened();
  const isKnown = ['graph', 'estimate', 'state', 'edges', 'alertAt'].includes(sort);
  return { sort: isKnown ? sort : 'state', descending: order !== 'up', shown: Number(shown) || GRAPHS_AT_ONCE, filter };
}

const setGraphList = changes => history.replaceState(history.state, '', linkTo(changes));
const graphState = row => (row.status !== 'completed' ? 'failed' : row.openAlerts > 0 ? 'alerting' : row.edges === 0 ? 'empty' : row.thresholdSide ?? 'none');

function showGraphs(status, rows) {
  const { sort, descending, shown, filter } = graphList();
  byId('filter').value = filter;
  const rank = row => (sort === 'state' ? STATES.indexOf(graphState(row)) : row[sort] ?? -Number.MAX_VALUE);
  const byName = (one, other) => compareNames(one.graph, other.graph);
  const order = sort === 'graph' ? byName : (one, other) => rank(one) - rank(other);
  const byAlert = (one, other) => sort === 'state' && (other.alertAt ?? -Number.MAX_VALUE) - (one.alertAt ?? -Number.MAX_VALUE);
  const found = rows.filter(row => row.graph.toLowerCase().includes(filter.toLowerCase()))
    .sort((one, other) => (descending ? -1 : 1) * order(one, other) || byAlert(one, other) || byName(one, other));
  const totals = ['alerting', 'above', 'failed'].map(state => [state, rows.filter(row => graphState(row) === state).length]);
  fill('graph-count', `${counted(rows.length, 'graph')} by `, nameOf(status.groupBy),
    ...totals.flatMap(([state, count]) => (count ? [' ', badge(state, `${amount(count)} ${state}`)] : [])));
  fill('graph-rows', ...found.slice(0, shown).map(row => element('tr', {}, ...[
    element('a', { href: '#' + query({ graph: row.graph }) }, nameOf(row.graph)),
    hasFigure(row) ? figure(row.estimate) : '–',
    element('span', {},
      graphState(row) === 'alerting' ? badge('alerting', `${row.openAlerts} open`)
        : graphState(row) === 'none' ? '–' : badge(row.edges === 0 ? 'plain' : graphState(row), graphState(row)),
      ...(row.warnings > 0 && row.edges > 0 ? [' ', badge('unsure', counted(row.warnings, 'warning'))] : [])),
    row.edges == null ? '–' : amount(row.edges),
    row.alertAt == null ? '–' : element('a', { href: '#' + query({ graph: row.graph, at: row.alertAt }) },
      status.now ? ago(status.now - row.alertAt) : when(row.alertAt), row.alertCount > 1 && ` (${amount(row.alertCount)})`),
  ].map(cell => element('td', {}, cell)))));
  for (const button of document.querySelectorAll('[data-sort]')) {
    button.parentElement.ariaSort = button.dataset.sort !== sort ? null : descending ? 'descending' : 'ascending';
  }
  byId('more-graphs').hidden = found.length <= shown;
  byId('lost').hidden = !status.lostGraphs;
}
