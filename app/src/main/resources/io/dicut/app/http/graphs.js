// The list of graphs, which comes first under --group-by.

const GRAPHS_AT_ONCE = 100;
const STATES = ['empty', 'none', 'below', 'unsure', 'above', 'failed'];
const graphList = { sort: 'state', descending: true, shown: GRAPHS_AT_ONCE };
const compareNames = new Intl.Collator('en', { numeric: true }).compare;

const graphState = row => (row.status !== 'completed' ? 'failed' : row.edges === 0 ? 'empty' : row.thresholdSide ?? 'none');

function showGraphs(status, rows) {
  const { sort, descending, shown } = graphList;
  const rank = row => (sort === 'state' ? STATES.indexOf(graphState(row)) : row[sort] ?? -Number.MAX_VALUE);
  const byName = (one, other) => compareNames(one.graph, other.graph);
  const order = sort === 'graph' ? byName : (one, other) => rank(one) - rank(other);
  const filter = byId('filter').value.toLowerCase();
  const found = rows.filter(row => row.graph.toLowerCase().includes(filter))
    .sort((one, other) => (descending ? -1 : 1) * order(one, other) || byName(one, other));
  const totals = ['above', 'failed'].map(state => [state, rows.filter(row => graphState(row) === state).length]);
  fill('graph-count', `${counted(rows.length, 'graph')} by `, nameOf(status.groupBy),
    ...totals.flatMap(([state, count]) => (count ? [' ', badge(state, `${amount(count)} ${state}`)] : [])));
  fill('graph-rows', ...found.slice(0, shown).map(row => element('tr', {}, ...[
    element('a', { href: '#' + query({ graph: row.graph }) }, nameOf(row.graph)),
    hasFigure(row) ? figure(row.estimate) : '–',
    graphState(row) === 'none' ? '–' : badge(row.edges === 0 ? 'plain' : graphState(row), graphState(row)),
    row.edges == null ? '–' : amount(row.edges),
    row.alertAt == null ? '–' : element('a', { href: '#' + query({ graph: row.graph, at: row.alertAt }) },
      status.now ? ago(status.now - row.alertAt) : when(row.alertAt)),
  ].map(cell => element('td', {}, cell)))));
  for (const button of document.querySelectorAll('[data-sort]')) {
    button.parentElement.ariaSort = button.dataset.sort !== sort ? null : descending ? 'descending' : 'ascending';
  }
  byId('more-graphs').hidden = found.length <= shown;
  byId('lost').hidden = !status.lostGraphs;
}
