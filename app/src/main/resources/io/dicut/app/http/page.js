// Fetches what the address asks for, shows it, and keeps it up to date.

const REFRESH_MILLIS = 1000;
const RECENT_MILLIS = 5000;
const embedded = byId('results').textContent;
const source = embedded ? fromFile(embedded) : Promise.resolve(fromServer);
let view = null;
let turn = 0;
let timer = null;
let wantsJump = false;
let hasChosenMoves = false;

/** Returns the tone and the words of how fresh the page is. */
function activity({ status, points, last }) {
  const { command, run } = status;
  // The status has only this instance's lag. A recent result has that of whichever holds the graph.
  const lag = status.lag || (status.now - last?.at < RECENT_MILLIS && last.result.lag) || status.lag;
  if (command === 'backtest') {
    return ['plain', points?.length ? `Backtest of ${dayOf(points[0].at)} to ${dayOf(points.at(-1).at)}` : 'Backtest'];
  } else if (status.obstacle) {
    return ['failed', 'Not ready'];
  } else if (status.holds && !lag) {
    return ['plain', 'The file has been played, and the graph holds'];
  } else if (command === 'watch') {
    return lag == null ? ['plain', 'Live, on another instance']
      : lag > 0 ? ['stale', `Live, ${counted(lag, 'record')} behind`] : ['fresh', 'Live, up to date'];
  }
  if (!run && last?.result.error) {
    return ['failed', 'The last run failed'];
  }
  return ['fresh', !run ? 'Waiting for the next run'
    : run.scanning ? `Pass ${run.pass}: ${Math.floor(100 * run.progress)}% read` : `Merging and solving pass ${run.pass}`];
}

function showHealth(tone, text, problem) {
  byId('activity').className = tone;
  fill('activity-text', text);
  fill('problem', problem && printable(problem));
  byId('problem').hidden = !problem;
}

/** Returns the alert to lead with: the last crossing or failure, or else the last move. */
const lastAlertOf = points => points.findLast(isAlert) ?? points.findLast(point => point.moved);

async function load() {
  const get = await source;
  const { graph, at } = opened();
  const status = await get('status', { graph });
  if (status.groupBy != null && graph == null) {
    return { status, graphs: await get('graphs', {}) };
  }
  const known = view?.points && view.graph === graph ? view : null;
  const isSame = known && known.status.revision === status.revision && known.status.lastRunId === status.lastRunId;
  const points = isSame ? known.points : markCrossings(status, await get('history', { graph }));
  if (points.length === 0) {
    return { status, graph, points };
  }
  const resultAt = time => time != null
    && ([known?.latest, known?.last, known?.open, known?.fired].find(kept => kept?.at === time) ?? get('result', { graph, at: time }));
  // A live result's drivers start afresh after each move, so the last alert says the most.
  const candidates = points.filter(point => status.command === 'watch' || point.thresholdCrossed !== 'down');
  const usual = at === 'latest' || status.command === 'serve' ? null : lastAlertOf(candidates);
  const alerts = listAlerts(points);
  const alert = alertToOpen(alerts, opened().alert);
  const wantedAt = /^-?\d{1,15}$/.test(at) ? Number(at) : (at !== 'latest' && status.command !== 'serve' && alert?.resultAt) || (usual ?? points.at(-1)).at;
  const times = [points.findLast(point => point.status === 'completed')?.at, points.at(-1).at, wantedAt, alert?.resultAt];
  const asked = new Map([...new Set(times)].map(time => [time, resultAt(time)]));
  const [latest, last, open, fired] = await Promise.all(times.map(time => asked.get(time)));
  return { status, graph, points, latest: latest || null, last, open, wantedAt, alerts, alert, fired };
}

function render() {
  const { status, graph, graphs, points, latest, last, open, wantedAt } = view;
  const error = last?.result.error;
  showHealth(...activity(view), status.obstacle ? `Not ready: ${status.obstacle}`
    : error && `${status.command === 'serve' ? 'The last run failed' : 'This graph has failed'}: ${error}`);
  byId('progress').hidden = !status.run;
  byId('progress').value = status.run?.progress ?? 0;
  document.title = printable([graph, status.topic, 'dicut'].filter(Boolean).join(' · '));
  fill('place', ...(graph == null ? [nameOf(status.topic)] : [element('a', { href: '#' }, nameOf(status.topic)), ' / ', nameOf(graph)]));
  byId('graphs').hidden = !graphs;
  byId('graph').hidden = Boolean(graphs);
  byId('search').hidden = Boolean(graphs) || status.command !== 'watch';
  showVertex(status, view.alerts ?? []);
  if (graphs) {
    showGraphs(status, graphs);
    return;
  }
  showAlertBoard(status, view.alerts ?? [], view.alert, view.fired?.result, latest?.result);
  showLatest(status, points, latest, lastAlertOf(points));
  byId('history').hidden = byId('columns').hidden = !open;
  byId('thinned').hidden = !status.lostAlerts && !status.lostGraphs;
  if (open) {
    if (!hasChosenMoves) {
      byId('with-moves').checked = !points.some(point => point.crossing);
    }
    showChart(status, points, open.at);
    showResult(status, points, open, wantedAt);
    showAlerts(points, open.at, byId('with-moves').checked);
  }
}

/** Takes the keyboard, and on a narrow screen the reader too, to what has just been opened. */
function moveFocus(before) {
  if (before && before.graph !== view.graph) {
    byId(view.graphs ? 'graph-count' : 'figure-label').focus({ preventScroll: true });
    scrollTo(0, history.state?.scroll ?? 0);
  } else if (wantsJump === 'alert') {
    byId('alert-view').focus();
  } else if (wantsJump) {
    byId('result-title').focus({ preventScroll: true });
    byId('drivers').scrollIntoView({ block: 'nearest' });
    byId('result-title').scrollIntoView({ block: 'nearest' });
  }
  wantsJump = false;
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++turn;
  const start = performance.now();
  const next = await load().catch(error => ({ error }));
  if (mine !== turn) {
    return;
  }
  // A large answer is asked for less often, so that an open page costs the monitor little.
  timer = embedded ? null : setTimeout(refresh, Math.min(5 * REFRESH_MILLIS, REFRESH_MILLIS + 10 * (performance.now() - start)));
  if (next.error) {
    showHealth('failed', embedded ? 'Unreadable' : 'Offline', embedded ? `This file cannot be read (${next.error.message}).`
      : `The monitor does not answer (${next.error.message}). This is its last known state.`);
    return;
  }
  const before = view;
  view = next;
  if (before?.graph !== view.graph) {
    chart.zoom = null;
    alertsShown = ALERTS_AT_ONCE;
  }
  render();
  moveFocus(before);
}

function onChange(target, type, change) {
  target.addEventListener(type, () => {
    change();
    render();
  });
}

onChange(byId('with-moves'), 'change', () => (hasChosenMoves = true));
onChange(byId('more-alerts'), 'click', () => (alertsShown += 5 * ALERTS_AT_ONCE));
onChange(byId('more-listed'), 'click', () => (alertBoard.listed += 5 * LISTED_AT_ONCE));
onChange(byId('more-graphs'), 'click', () => setGraphList({ shown: graphList().shown + GRAPHS_AT_ONCE }));
onChange(byId('filter'), 'input', () => setGraphList({ filter: byId('filter').value || null, shown: null }));
for (const button of document.querySelectorAll('[data-sort]')) {
  const sort = button.dataset.sort;
  onChange(button, 'click', () => {
    const isDescending = graphList().sort === sort ? !graphList().descending : sort !== 'graph';
    setGraphList({ sort, order: isDescending ? 'down' : 'up' });
  });
}
addEventListener('click', event => {
  const jump = event.target.closest('[data-jump]');
  wantsJump = Boolean(jump) && (jump.dataset.jump || true);
  if (jump?.dataset.jump === 'alert') {
    alertBoard.automatic = '';
  }
  if (view?.graphs) {
    history.replaceState({ scroll: scrollY }, '');
  }
  if (event.target.closest('a')?.hash === location.hash) {
    moveFocus(view);
  }
});
addEventListener('hashchange', refresh);
refresh();
