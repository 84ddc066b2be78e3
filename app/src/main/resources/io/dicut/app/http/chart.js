// The estimate over time. uPlot draws the axes, the line and the band, and this adds the marks.

const chart = { plot: null, points: [], span: Infinity, zoom: null, end: 0, threshold: null, openAt: null };
const SNAP_PIXELS = 8;
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const hasFigure = point => point.status === 'completed' && point.edges > 0;

function timeRange() {
  const first = Number.isFinite(chart.span) ? chart.end - chart.span : chart.points[0].at;
  const margin = Math.max(1000, (chart.end - first) / 100);
  return chart.zoom ?? [first - margin, chart.end + margin];
}

/** Fits the threshold, the points in view, and the one before them, from which the line enters. */
function valueRange() {
  const [from, to] = timeRange();
  const values = chart.points
    .filter((point, index) => hasFigure(point) && point.at <= to && (chart.points[index + 1]?.at ?? Infinity) > from)
    .flatMap(point => [point.lower, point.estimate, point.upper, point.leftOut?.low, point.leftOut?.high])
    .concat(chart.threshold).filter(value => value != null);
  const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const margin = Math.max(0.005, (high - low) / 10);
  return [Math.max(-margin / 2, low - margin), Math.min(1 + margin / 2, high + margin)];
}

function timeLabels(plot, ticks, axis, space, step) {
  const [day, month] = [DAY, { month: 'short', year: 'numeric' }].map(timeFormat);
  const label = step >= 28 * 864e5 ? month : step >= 864e5 ? day : step >= 6e4 ? minuteOf : secondOf;
  return ticks.map(at => (step < 864e5 && secondOf(at) === '00:00:00' ? day(at) : label(at)));
}

/** Where results are not kept, a pale box has their range, and there is no line. */
function drawLeftOut(plot) {
  const { ctx, bbox } = plot;
  ctx.fillStyle = colour('quiet') + '66';
  chart.points.forEach(({ at, leftOut }, index) => {
    if (leftOut?.low != null && index > 0) {
      const [left, right] = [chart.points[index - 1].at, at]
        .map(time => Math.min(bbox.left + bbox.width, Math.max(bbox.left, plot.valToPos(time, 'x', true))));
      const [top, bottom] = [leftOut.high, leftOut.low].map(value => plot.valToPos(value, 'y', true));
      ctx.fillRect(left, top - uPlot.pxRatio, right - left, bottom - top + 2 * uPlot.pxRatio);
    }
  });
}

function drawMarks(plot) {
  const { ctx, bbox } = plot;
  const unit = uPlot.pxRatio;
  const [flag, alarm, line, ink] = ['flag', 'alarm', 'line', 'ink'].map(colour);
  const rule = (style, dashes, ...ends) => {
    ctx.beginPath();
    ctx.strokeStyle = style;
    ctx.setLineDash(dashes.map(length => length * unit));
    ctx.moveTo(...ends.slice(0, 2));
    ctx.lineTo(...ends.slice(2));
    ctx.stroke();
  };
  ctx.save();
  ctx.lineWidth = unit;
  if (chart.threshold != null) {
    const y = plot.valToPos(chart.threshold, 'y', true);
    rule(alarm, [5, 4], bbox.left, y, bbox.left + bbox.width, y);
    Object.assign(ctx, { fillStyle: alarm, textAlign: 'center', textBaseline: 'bottom' });
    ctx.fillText(`Threshold ${chart.threshold}`, bbox.left + bbox.width / 3, y - 3 * unit);
  }
  drawLeftOut(plot);
  const shown = chart.points.filter(point => point.at >= plot.scales.x.min && point.at <= plot.scales.x.max);
  const sparse = shown.length * 10 * unit < bbox.width;
  // Crossings come last, so that nothing covers them.
  for (const point of shown.sort((one, other) => Boolean(one.crossing) - Boolean(other.crossing))) {
    const x = plot.valToPos(point.at, 'x', true);
    if (point.status !== 'completed' || point.at === chart.openAt) {
      rule(point.status === 'completed' ? ink : alarm, [], x, bbox.top, x, bbox.top + bbox.height);
    }
    if (point.alerts?.some(alert => alert.status === 'firing')) {
      rule(alarm, [2, 3], x, bbox.top, x, bbox.top + bbox.height);
    }
    const y = plot.valToPos(point.estimate, 'y', true);
    const size = unit * (point.crossing ? 6.5 : point.moved ? (sparse ? 3.5 : 2.5) : sparse ? 2 : 0);
    if (hasFigure(point)) {
      ctx.beginPath();
      ctx.fillStyle = point.crossing ? alarm : point.moved ? flag : line;
      if (point.crossing) {
        [[0, -1], [1, 0], [0, 1], [-1, 0]].forEach(([right, down]) => ctx.lineTo(x + right * size, y + down * size));
      } else {
        ctx.arc(x, y, size, 0, 2 * Math.PI);
      }
      ctx.fill();
    }
  }
  ctx.restore();
}

/** Returns the point at a place on the chart. A crossing close by wins, since points can be dense. */
function pointAt(left) {
  const at = chart.plot.posToVal(left, 'x');
  const crossings = chart.points.filter(point => point.crossing);
  const crossing = crossings[nearest(crossings, at)];
  const isClose = crossing && Math.abs(chart.plot.valToPos(crossing.at, 'x') - left) <= SNAP_PIXELS;
  return isClose ? crossing : chart.points[nearest(chart.points, at)];
}

function showReadout(plot) {
  const point = plot.cursor.left >= 0 && chart.plot && pointAt(plot.cursor.left);
  fill('readout', ...(point
    ? [`${when(point.at)} · ${point.status === 'completed' ? figure(point.estimate) : 'failed'}`, point.driver && ' · ', point.driver && nameOf(point.driver, 44)]
    : ['Click a point to open it; drag to zoom']));
}

function zoomIn(plot) {
  const { left, width } = plot.select;
  if (width > SNAP_PIXELS) {
    chart.zoom = [left, left + width].map(place => plot.posToVal(place, 'x'));
    plot.setSelect({ left: 0, width: 0 }, false);
    drawChart();
  }
}

function newPlot(holdsUntilNext) {
  // A live result stays true until the next one, so its line is drawn in steps.
  const paths = holdsUntilNext ? uPlot.paths.stepped({ align: 1 }) : uPlot.paths.linear();
  const series = style => ({ paths, points: { show: false }, ...style });
  const axis = { stroke: () => colour('quiet'), font: '12px system-ui, sans-serif', ticks: { show: false }, grid: { stroke: () => colour('rule'), width: 1 } };
  const plot = new uPlot({
    width: byId('chart').clientWidth,
    height: byId('chart').clientHeight,
    ms: 1,
    tzDate: at => uPlot.tzDate(new Date(at), ZONE === 'UTC' ? 'Etc/UTC' : ZONE),
    padding: [12, 28, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: SNAP_PIXELS } },
    scales: { x: { range: timeRange }, y: { range: valueRange } },
    axes: [{ ...axis, size: 28, space: 75, values: timeLabels }, { ...axis, size: 46 }],
    series: [{}, series({ stroke: 'transparent' }), series({ stroke: 'transparent' }), series({ stroke: () => colour('line'), width: 2 })],
    bands: [{ series: [1, 2], fill: () => colour('line') + '38' }],
    hooks: { draw: [drawMarks], setCursor: [showReadout], setSelect: [zoomIn] },
  }, [[], [], [], []], byId('chart'));
  let pressedAt = 0;
  plot.over.addEventListener('pointerdown', event => (pressedAt = event.clientX));
  plot.over.addEventListener('click', event => {
    if (Math.abs(event.clientX - pressedAt) <= SNAP_PIXELS) {
      location.hash = linkTo({ at: pointAt(event.clientX - plot.over.getBoundingClientRect().left).at });
    }
  });
  return plot;
}

function drawChart() {
  if (!chart.plot || chart.points.length === 0 || byId('chart').clientWidth === 0) {
    return;
  }
  const last = chart.points.at(-1);
  const kept = chart.points.flatMap(point => (point.leftOut ? [{ at: point.at - 0.5 }, point] : [point]));
  const points = chart.isCurrent && chart.end > last.at ? [...kept, { ...last, at: chart.end }] : kept;
  const column = field => points.map(point => (hasFigure(point) ? point[field] ?? point.estimate : null));
  chart.plot.batch(() => {
    chart.plot.setSize({ width: byId('chart').clientWidth, height: byId('chart').clientHeight });
    chart.plot.setData([points.map(point => point.at), column('upper'), column('lower'), column('estimate')]);
  });
  for (const button of byId('spans').children) {
    button.setAttribute('aria-pressed', !chart.zoom && Number(button.dataset.span) === chart.span);
  }
}

function showChart(status, points, openAt) {
  const isCurrent = status.command === 'watch' && !status.obstacle;
  Object.assign(chart, { points, openAt, isCurrent, threshold: status.threshold, end: Math.max(points.at(-1).at, status.now ?? -Infinity) });
  if (chart.command !== status.command) {
    chart.command = status.command;
    chart.plot?.destroy();
    chart.plot = newPlot(status.command === 'watch');
  }
  const index = nearest(points, openAt);
  Object.assign(byId('chart'), {
    ariaValueMin: 1,
    ariaValueMax: points.length,
    ariaValueNow: index + 1,
    ariaValueText: `${when(points[index].at)}: ${figure(points[index].estimate)}`,
  });
  byId('legend').querySelector('.failed').hidden = points.every(point => point.status === 'completed');
  const [steps, alerts] = ['steps', 'alerts'].map(field => points.reduce((sum, point) => sum + (point.leftOut?.[field] ?? 0), 0));
  fill('left-out', steps > 0 && `For lack of room, ${counted(steps, 'result')} with ${counted(alerts, 'alert')} are left out. Grey shows their range.`);
  fill('zone', ZONE);
  drawChart();
}

byId('chart').addEventListener('keydown', event => {
  const index = nearest(chart.points, chart.openAt);
  const point = chart.points[{ ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: chart.points.length - 1 }[event.key]];
  if (point && !event.altKey && !event.metaKey) {
    event.preventDefault();
    chart.openAt = point.at;
    location.replace(linkTo({ at: point.at }));
  }
});
byId('spans').addEventListener('click', ({ target }) => {
  Object.assign(chart, { span: Number(target.dataset.span ?? chart.span), zoom: null });
  drawChart();
});
new ResizeObserver(drawChart).observe(byId('chart'));
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', drawChart);
