// One graph's view: its latest figure, the result that is open, and its crossings.

const ALERTS_AT_ONCE = 8;
let alertsShown = ALERTS_AT_ONCE;

/** Notes on each point whether the figure came to a new side of the threshold there. */
function markCrossings(status, points) {
  let side = null;
  let threshold = points[0]?.threshold;
  for (const point of points) {
    // Another threshold is no movement of the figure.
    const isNewThreshold = point.threshold !== threshold;
    threshold = point.threshold;
    const isDecided = ['above', 'below'].includes(point.thresholdSide);
    // An estimate can cross while its bounds still hold the threshold. That is no alert.
    // A run can also come clear of the threshold after its estimate has crossed it.
    const isNewSide = !isNewThreshold && point.thresholdSide !== (side ?? 'below') && (side == null || status.command === 'serve');
    if (isDecided && (point.thresholdCrossed || isNewSide)) {
      point.crossing = side || point.thresholdCrossed ? `Went ${point.thresholdSide}` : 'Above';
    }
    side = isDecided ? point.thresholdSide : side;
  }
  return points;
}

const isAlert = point => point.crossing || point.status !== 'completed';
const moveOf = point => point.estimate - point.previousEstimate;

/** Returns the tone and the words of what happened at a point, if anything did. */
function eventAt(point) {
  if (point.status !== 'completed') {
    return ['failed', 'Failed'];
  }
  return point.crossing ? [point.thresholdSide, point.crossing] : point.moved && ['moved', `Moved ${signed(moveOf(point))}`];
}

function vertexLink(status, name) {
  return status.command === 'watch' ? element('a', { href: linkTo({ vertex: name }) }, nameOf(name)) : nameOf(name);
}

function stateOf(status, result) {
  // A result from before a restart may have been judged by another threshold.
  const level = result.settings.threshold ?? status.threshold;
  const threshold = level == null ? 'the threshold' : `the threshold of ${level}`;
  if (result.edges === 0) {
    return badge('plain', 'No edges');
  }
  const words = { above: `▲ Above ${threshold}`, below: `Below ${threshold}`, unsure: `Unsure: ${threshold} is within the bounds` };
  return result.thresholdSide ? badge(result.thresholdSide, words[result.thresholdSide])
    : badge('plain', level == null ? 'No threshold is set' : 'Not compared with the threshold');
}

function showLatest(status, points, latest, lastAlert) {
  const result = latest?.result;
  fill('figure-label', status.command === 'backtest' ? 'Max-DICUT estimate at the last step' : 'Max-DICUT estimate');
  fill('figure', result?.edges > 0 ? figure(result.estimate) : '–');
  fill('interval', result?.edges > 0 && interval(result));
  const hasFailed = points.length > 0 && points.at(-1).status !== 'completed';
  fill('state', hasFailed ? badge('failed', result ? 'Failed: this figure is old' : 'Failed')
    : result ? stateOf(status, result) : badge('plain', status.groupBy == null ? 'No result yet' : 'No graph of this name has a result'));
  const age = at => (status.now ? ago(status.now - at) : when(at));
  fill('last-alert', ...(lastAlert ? [
    element('a', { href: linkTo({ at: lastAlert.at }), 'data-jump': '' }, eventAt(lastAlert)[1]),
    ` ${status.now ? '' : 'on '}${age(lastAlert.at)}`,
    ...(lastAlert.driver == null ? [] : [', led by ', vertexLink(status, lastAlert.driver)])] : []));
  const about = result?.edgesExact ? '' : '~';
  const counts = !result ? [] : [
    ['Edges', about + amount(result.edges)],
    ['Vertices', result.vertices != null && amount(result.vertices)],
    ['Weight', result.totalWeight != null && about + amount(result.totalWeight)],
    [status.command === 'watch' ? 'Last change' : 'Measured', status.now && age(latest.at)]];
  fill('counts', ...counts.map(([term, value]) => value && element('div', {}, element('dt', {}, term), element('dd', {}, value))));
  fill('warnings', ...(result?.warnings ?? []).map(warning => element('li', {}, printable(warning))));
}

function driverBars(status, result) {
  const rows = result.drivers.map(driver => [
    element('span', {}, vertexLink(status, driver.name),
      driver.arrived != null && element('small', { class: 'quiet' }, `${amount(driver.arrived)} arrived, ${amount(driver.expired)} expired`)),
    driver.change]);
  const rest = moveOf(result) - rows.reduce((sum, [, change]) => sum + change, 0);
  if (Math.abs(rest) > 1e-9) {
    rows.push([element('span', { class: 'quiet' }, 'The rest of the move'), rest, 'plain']);
  }
  const changes = rows.map(([, change]) => change);
  const [least, most] = [Math.min(0, ...changes), Math.max(0, ...changes)];
  return element('ol', {}, ...rows.map(([name, change, tone]) => {
    const bar = element('i', { class: tone ?? (change < 0 ? 'down' : 'up') });
    bar.style.left = `${100 * (Math.min(0, change) - least) / (most - least)}%`;
    bar.style.width = `${100 * Math.abs(change) / (most - least)}%`;
    return element('li', {}, element('span', {}, name), element('span', { class: 'track' }, bar), element('span', {}, signed(change)));
  }));
}

function leaderTable(status, result, id, title, leaders) {
  const about = ['whole', 'swept', 'live'].includes(result.regime) ? '' : '~';
  const row = (tag, cells) => element('tr', {}, ...cells.map(cell => cell && element(tag, {}, cell)));
  return leaders.length > 0 && element('div', {}, element('h3', {}, title), element('table', {},
    element('thead', {}, row('th', ['Vertex', leaders[0].side && 'Now', 'Out', 'In'])),
    element('tbody', { id }, ...leaders.map(leader => row('td', [
      vertexLink(status, leader.name),
      leader.side,
      about + amount(leader.outWeight ?? leader.outDegree),
      about + amount(leader.inWeight ?? leader.inDegree)])))));
}

function showResult(status, points, { at, result, summary }, wantedAt) {
  const index = nearest(points, at);
  const isLast = index === points.length - 1;
  const event = eventAt(points[index]);
  const step = (text, target) => (target == null ? element('span', {}, text) : element('a', { href: linkTo({ at: target }) }, text));
  fill('result-title', element('a', { href: linkTo({ at }), title: 'The link to this result' }, when(at)));
  fill('steps', step('‹ Earlier', points[index - 1]?.at), step('Later ›', points[index + 1]?.at), step('Latest', opened().at === 'latest' ? null : 'latest'));
  const from = result.previousEstimate == null || !hasFigure(result) ? '' : `${figure(result.previousEstimate)} → `;
  fill('result-head',
    at !== wantedAt && element('p', { class: 'warn' }, 'That result is not kept here. This is the nearest one.'),
    element('p', {}, result.error ? printable(result.error) : element('b', {}, result.edges > 0 ? from + figure(result.estimate) : 'No edges'), event && badge(...event)),
    hasFigure(result) && quiet(from && `${status.command === 'serve' ? 'The run before gave' : 'The baseline was'} ${figure(result.previousEstimate)}. `,
      counted(result.edges, 'edge'), result.totalWeight != null && `, with a weight of ${amount(result.totalWeight)}`),
    hasFigure(result) && quiet(interval(result), result.lag > 0 && `. ${counted(result.lag, 'record')} were still unread`),
    !isLast && element('ul', { class: 'warn' }, ...result.warnings.map(warning => element('li', {}, printable(warning)))));
  fill('drivers', ...(result.drivers.length === 0 ? [] : [
    element('h3', {}, 'Why it moved ', element('span', { class: 'quiet' }, `each vertex's part in ${signed(moveOf(result))}`)),
    driverBars(status, result)]));
  fill('leaders-title', `The graph on ${when(at)}`);
  fill('leaders',
    leaderTable(status, result, 'sources', 'Leading sources', result.leadingSources),
    leaderTable(status, result, 'sinks', 'Leading sinks', result.leadingSinks),
    leaderTable(status, result, 'switched', 'Changed side', result.heaviestSwitched));
  const seconds = (at - Date.parse(result.startedAt)) / 1000;
  const run = status.command === 'serve' && `Run ${result.runId} took ${seconds.toFixed(1)} s.`;
  fill('summary', ...[...summary, run].map(sentence => sentence && element('p', {}, sentence)));
}

function showAlerts(points, openAt, withMoves) {
  const alerts = points.filter(point => isAlert(point) || (withMoves && point.moved)).reverse();
  const items = alerts.slice(0, alertsShown).map(point => element('a',
    { href: linkTo({ at: point.at }), 'aria-current': point.at === openAt || null, 'data-jump': '' },
    element('span', {}, badge(...eventAt(point)), element('span', { class: 'quiet' }, when(point.at))),
    hasFigure(point) && element('div', { class: 'quiet' }, figure(point.estimate), point.driver != null && ', led by ', point.driver != null && nameOf(point.driver))));
  fill('alerts', ...(items.length ? items : [quiet('None')]).map(item => element('li', {}, item)));
  byId('more-alerts').hidden = alerts.length <= alertsShown;
}
