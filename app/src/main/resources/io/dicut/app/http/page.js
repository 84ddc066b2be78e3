'use strict';
// Names and messages come from users' records, so they reach the page only as textContent.

const REFRESH_MILLIS = 1000;
const byId = id => document.getElementById(id);
let results = [];
let status = {};

function element(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

function shape(tag, attributes, text = '') {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.textContent = text;
  return node;
}

const completed = () => results.filter(result => result.status === 'completed');
const when = result => new Date(result.finishedAt);

function showProblem(text) {
  byId('problem').hidden = !text;
  byId('problem').textContent = text;
}

function showActivity() {
  const run = status.run;
  let text = 'Waiting for the next run';
  if (run) {
    text = run.scanning
      ? `Pass ${run.pass}: ${Math.floor(100 * run.progress)}% read`
      : `Merging and solving pass ${run.pass}`;
    byId('progress').value = run.progress;
  }
  byId('activity-text').textContent = text;
  byId('progress').hidden = !run;
  byId('topic').textContent = status.topic;
  const error = results.at(-1)?.error;
  showProblem(status.obstacle ? `Not ready: ${status.obstacle}` : error ? `The last run failed: ${error}` : '');
}

function showLeaders(id, leaders, exact) {
  const figure = value => (exact ? '' : '~') + value.toLocaleString('en-US', value < 1 || value >= 1e15
    ? { notation: value ? 'scientific' : 'standard' } : { maximumFractionDigits: 2 });
  byId(id).replaceChildren(...leaders.map(leader => {
    const row = document.createElement('tr');
    const cells = [leader.name, leader.side, figure(leader.outWeight ?? leader.outDegree), figure(leader.inWeight ?? leader.inDegree)];
    row.append(...cells.filter(cell => cell != null).map(cell => element('td', cell)));
    row.title = leader.name;
    return row;
  }));
}

function showLatest() {
  const latest = completed().at(-1);
  if (!latest) {
    return;
  }
  const [headline, ...sentences] = status.summary;
  byId('headline').textContent = headline;
  byId('summary').replaceChildren(...sentences.map(sentence => element('p', sentence)));
  byId('warnings').replaceChildren(...latest.warnings.map(warning => element('li', warning)));
  const seconds = (when(latest) - new Date(latest.startedAt)) / 1000;
  byId('finished').textContent =
    `Run ${latest.runId} took ${seconds.toFixed(1)} s and finished ${when(latest).toLocaleString()}.`;
  byId('leaders').hidden = latest.leadingSources.length + latest.leadingSinks.length === 0;
  const exact = ['whole', 'swept'].includes(latest.regime);
  showLeaders('sources', latest.leadingSources, exact);
  showLeaders('sinks', latest.leadingSinks, exact);
  byId('changes').hidden = latest.heaviestSwitched.length === 0;
  showLeaders('switched', latest.heaviestSwitched, exact);
}

function drawChart() {
  const runs = completed().filter(run => run.edges > 0);
  byId('history').hidden = results.length === 0;
  if (results.length === 0) {
    return;
  }
  const chart = byId('chart');
  const { width, height } = chart.getBoundingClientRect();
  const [left, right, top, bottom] = [40, width - 8, 8, height - 24];
  const low = run => run.lower ?? run.estimate;
  const high = run => run.upper ?? run.estimate;
  const values = [...runs.flatMap(run => [low(run), run.estimate, high(run)]), status.threshold ?? runs[0]?.estimate ?? 0.5];
  const step = [0.01, 0.02, 0.05, 0.1, 0.2].find(size => Math.max(...values) - Math.min(...values) <= 5 * size);
  const least = Math.max(0, Math.floor(Math.min(...values) / step - 0.1));
  const most = Math.min(Math.round(1 / step), Math.ceil(Math.max(...values) / step + 0.1));
  const [first, last] = [when(results[0]), when(results.at(-1))];
  const x = run => (last > first ? left + (right - left) * (when(run) - first) / (last - first) : (left + right) / 2);
  const y = value => bottom - (bottom - top) * (value / step - least) / (most - least);
  const points = (list, value) => list.map(run => `${x(run)},${y(value(run))}`).join(' ');
  const level = (value, style) => shape('line', { class: style, x1: left, x2: right, y1: y(value), y2: y(value) });

  chart.replaceChildren();
  for (let tick = least; tick <= most; tick++) {
    const value = tick * step;
    chart.append(level(value, 'grid'), shape('text', { x: left - 8, y: y(value) + 4, 'text-anchor': 'end' }, value.toFixed(2)));
  }
  const time = date => (last - first < 864e5 ? date.toLocaleTimeString() : date.toLocaleString());
  chart.append(
    shape('text', { x: left, y: height - 4 }, last > first ? time(first) : ''),
    shape('text', { x: right, y: height - 4, 'text-anchor': 'end' }, time(last)),
    shape('polygon', { class: 'band', points: `${points(runs, high)} ${points([...runs].reverse(), low)}` }),
    shape('polyline', { class: 'line', points: points(runs, run => run.estimate) }));
  if (status.threshold != null) {
    chart.append(level(status.threshold, 'threshold'), shape('text', { x: left + 6, y: y(status.threshold) - 5 }, 'threshold'));
  }
  for (const run of results.filter(result => result.status !== 'completed')) {
    const mark = shape('line', { class: 'failed', x1: x(run), x2: x(run), y1: top, y2: bottom });
    mark.append(shape('title', {}, `${when(run).toLocaleString()}: failed: ${run.error}`));
    chart.append(mark);
  }
  for (const [at, run] of runs.entries()) {
    const changedSide = at > 0 && ['above', 'below'].includes(run.thresholdSide) && run.thresholdSide !== runs[at - 1].thresholdSide;
    const flagged = run.moved || changedSide;
    const point = shape('circle', { class: flagged ? 'point flagged' : 'point', cx: x(run), cy: y(run.estimate), r: flagged ? 4.5 : 3 });
    point.append(shape('title', {}, `${when(run).toLocaleString()}: ${run.estimate.toFixed(4)}`));
    chart.append(point);
  }
}

async function get(path) {
  const response = await fetch(path);
  if (!response.ok) {
    throw new Error(`${path} answered ${response.status}`);
  }
  return response.json();
}

async function refresh() {
  try {
    const latest = await get('api/status');
    const news = latest.lastRunId !== status.lastRunId;
    results = news ? await get('api/results') : results;
    status = latest;
    showActivity();
    if (news) {
      showLatest();
      drawChart();
    }
  } catch (error) {
    showProblem(`The monitor does not answer (${error.message}). This is its last known state.`);
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

addEventListener('resize', drawChart);
refresh();
