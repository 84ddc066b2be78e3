// The alerts of one graph, open and past, and a drawing of the one that is being read.

/**
 * @typedef {{ id: string, status: string, kind: string, leader: string | null, at: number }} AlertEvent
 * @typedef {{ at: number, superseded: boolean, alerts?: AlertEvent[] }} AlertedPoint
 * @typedef {AlertEvent & { resultAt?: number, resolvedAt?: number }} ListedAlert
 * @typedef {{ name: string, weight: number, olderPeers: number | null, olderWeight: number | null }} AlertVertex
 * @typedef {{ id: string, kind: string, leader: string | null, firedAt: string, text: string, score: number, level: number,
 *   sources: AlertVertex[], sinks: AlertVertex[], sourceCount: number, sinkCount: number, weight: number }} Alert
 * @typedef {{ alerts: Alert[], openAlerts: Alert[], alertLevels: Record<string, number>,
 *   spansToLearn: number | null, scoring: boolean | null }} AlertedResult
 */

const LISTED_AT_ONCE = 6;
const DRAWN_ON_A_SIDE = 6;
/** An alert that opened by itself gives way to a newer one, until the reader chooses. */
const alertBoard = { listed: LISTED_AT_ONCE, automatic: '' };

/**
 * Joins each alert's two events, and lists the open ones first and then the newest.
 * @param {AlertedPoint[]} points
 * @returns {ListedAlert[]}
 */
function listAlerts(points) {
  /** @type {Map<string, ListedAlert>} */
  const alerts = new Map();
  for (const point of points) {
    for (const event of point.alerts ?? []) {
      const known = alerts.get(event.id) ?? { ...event, resultAt: point.at };
      alerts.set(event.id, event.status === 'firing' ? known : { ...known, resolvedAt: event.at });
    }
  }
  const isResolved = (/** @type {ListedAlert} */ alert) => Number(alert.resolvedAt !== undefined);
  return [...alerts.values()].sort((one, other) => isResolved(one) - isResolved(other) || other.at - one.at);
}

/**
 * @param {ListedAlert[]} alerts
 * @param {string | undefined} wanted the id in the address
 * @returns {ListedAlert | undefined}
 */
const alertToOpen = (alerts, wanted) => alerts.find(alert => alert.id === wanted && wanted !== alertBoard.automatic) ?? alerts[0];

/** @param {ListedAlert} alert */
const linkToAlert = alert => ({ href: linkTo({ alert: alert.id, at: null }), 'data-jump': 'alert' });

/**
 * Lists the heaviest vertices of one side, and then the rest as one.
 * @param {PageStatus} status
 * @param {Alert} alert
 * @param {boolean} isSource
 * @returns {{ weight: number, item: HTMLElement }[]}
 */
function sideOf(status, alert, isSource) {
  const [vertices, count] = isSource ? [alert.sources, alert.sourceCount] : [alert.sinks, alert.sinkCount];
  const named = vertices.slice(0, count > DRAWN_ON_A_SIDE ? DRAWN_ON_A_SIDE - 1 : DRAWN_ON_A_SIDE);
  const peer = status.weighted ? (isSource ? 'payee' : 'payer') : isSource ? 'target' : 'source';
  const rows = named.map(({ name, weight, olderPeers, olderWeight }) => ({
    weight,
    item: element('li', {}, element('span', {}, vertexLink(status, name)), element('b', {}, amount(weight)),
      olderPeers !== null && element('small', { class: 'quiet' }, olderPeers === 0 ? `No ${peer}s before`
        : `Before: ${counted(olderPeers, peer)}, ${amount(olderWeight ?? 0)}`)),
  }));
  const rest = Math.max(0, alert.weight - rows.reduce((sum, row) => sum + row.weight, 0));
  return count <= named.length ? rows : [...rows, {
    weight: rest,
    item: element('li', {}, element('span', { class: 'quiet' }, counted(count - named.length, 'other')), element('b', {}, amount(rest))),
  }];
}

/**
 * Draws each side's parts as curves that meet in the middle. Rows have one height, so no layout is read.
 * @param {number[][]} sides the weights of the sources and of the sinks
 * @returns {SVGElement}
 */
function flowCurves(sides) {
  const height = Math.max(...sides.map(weights => weights.length));
  const heaviest = Math.max(...sides.flat());
  const picture = document.createElementNS(SVG, 'svg');
  Object.entries({ viewBox: `0 0 4 ${height}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' })
    .forEach(([name, value]) => picture.setAttribute(name, value));
  sides.forEach((weights, side) => weights.forEach((weight, place) => {
    const [y, edge, bend] = [(height - weights.length) / 2 + place + 0.5, 4 * side, 1 + 2 * side];
    const path = document.createElementNS(SVG, 'path');
    path.setAttribute('d', `M${edge},${y} C${bend},${y} ${bend},${height / 2} 2,${height / 2}`);
    path.setAttribute('stroke-width', String(1 + 13 * weight / heaviest));
    path.setAttribute('class', side === 0 ? 'source' : 'sink');
    picture.append(path);
  }));
  return picture;
}

/**
 * @param {PageStatus} status
 * @param {Alert} alert
 * @returns {HTMLElement}
 */
function alertDrawing(status, alert) {
  const sides = [sideOf(status, alert, true), sideOf(status, alert, false)];
  const [sources, sinks] = sides.map(rows => element('ul', {}, ...rows.map(row => row.item)));
  return element('div', { class: 'flow' },
    element('h3', {}, counted(alert.sourceCount, 'source')), element('span', {}), element('h3', {}, counted(alert.sinkCount, 'sink')),
    sources, flowCurves(sides.map(rows => rows.map(row => row.weight))), sinks);
}

/**
 * Says why no alert can fire, if that is so.
 * @param {AlertedResult | undefined} latest
 * @returns {string | false}
 */
function learningNote(latest) {
  if (latest?.scoring === false) {
    return 'No burst is scored until half of the older spans hold rows.';
  }
  return Boolean(latest?.spansToLearn) && `Learning what is usual. Learnt levels alert after ${counted(latest?.spansToLearn ?? 0, 'more span')}.`;
}

/**
 * @param {PageStatus} status
 * @param {ListedAlert[]} kept the alerts whose results are kept
 * @param {ListedAlert | undefined} chosen
 * @param {AlertedResult | undefined} fired the result with which the chosen one fired
 * @param {AlertedResult | undefined} latest
 */
function showAlertBoard(status, kept, chosen, fired, latest) {
  const open = latest?.openAlerts ?? [];
  const isOpen = (/** @type {ListedAlert} */ alert) => open.some(other => other.id === alert.id);
  const state = (/** @type {ListedAlert} */ alert) => badge(isOpen(alert) ? 'alerting' : 'plain', alert.kind);
  const old = open.filter(alert => !kept.some(other => other.id === alert.id));
  fill('alert-count', 'Alerts ', open.length > 0 ? badge('alerting', `${open.length} open`) : badge('plain', 'none open'),
    kept.length > open.length && element('span', { class: 'quiet' }, ` ${amount(kept.length - open.length + old.length)} past`));
  fill('alert-note', [learningNote(latest), ...old.map(alert => `Open since ${when(Date.parse(alert.firedAt))}: ${printable(alert.text)}`)].filter(Boolean).join(' '));
  byId('alert-columns').hidden = byId('alert-steps').hidden = !chosen;
  if (!chosen) {
    return;
  }
  const wanted = opened().alert === alertBoard.automatic ? undefined : opened().alert;
  if (wanted === undefined && opened().alert !== chosen.id) {
    alertBoard.automatic = chosen.id;
    history.replaceState(history.state, '', '#' + query({ ...opened(), alert: chosen.id }));
  }
  const byTime = [...kept].sort((one, other) => one.at - other.at);
  const step = (/** @type {string} */ text, /** @type {number} */ offset) => {
    const target = byTime[byTime.indexOf(chosen) + offset];
    return target ? element('a', linkToAlert(target), text) : element('span', {}, text);
  };
  fill('alert-steps', step('‹ Previous alert', -1), step('Next alert ›', 1));
  const alert = fired?.alerts.find(other => other.id === chosen.id);
  fill('alert-view',
    wanted !== undefined && wanted !== chosen.id && element('p', { class: 'warn' }, 'That alert is not kept here. This is another.'),
    element('p', {}, state(chosen), element('span', { class: 'quiet' }, ` ${when(chosen.at)}, `,
      isOpen(chosen) ? 'still open' : chosen.resolvedAt === undefined ? 'no longer open' : `resolved ${when(chosen.resolvedAt)}`)),
    alert && element('p', { id: 'alert-text' }, printable(alert.text)),
    alert && alert.sources.length > 0 && alertDrawing(status, alert),
    alert && quiet(`It scored ${amount(alert.score)} against a level of ${amount(alert.level)}.`));
  fill('alert-list', ...kept.slice(0, alertBoard.listed).map(listed => element('li', {},
    element('a', { ...linkToAlert(listed), 'aria-current': listed === chosen || null },
      element('span', {}, state(listed), element('span', { class: 'quiet' }, when(listed.at))),
      listed.leader !== null && element('div', {}, nameOf(listed.leader, 44))))));
  byId('more-listed').hidden = kept.length <= alertBoard.listed;
}
