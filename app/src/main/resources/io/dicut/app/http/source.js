// Where the page's data comes from: a monitor's routes, or the results inside a backtest's file.

const PATIENCE_MILLIS = 10000;

async function fromServer(route, parameters) {
  const response = await fetch(`api/${route}?${query(parameters)}`, { signal: AbortSignal.timeout(PATIENCE_MILLIS) });
  // A look-up's refusals are JSON too, and say why.
  if (!response.ok && route !== 'vertices') {
    throw new Error(`api/${route} answered ${response.status}`);
  }
  return response.json();
}

/** Returns a function that answers as a server would. BacktestPage.java writes the lines. */
async function fromFile(base64) {
  const binary = atob(base64);
  const packed = new Blob([new Uint8Array(binary.length).map((zero, place) => binary.charCodeAt(place))]);
  const text = await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).text();
  const lines = text.split('\n');
  const [status, graphs] = lines.splice(0, 2).map(line => JSON.parse(line));
  return async (route, { graph = '', at }) => {
    const index = graphs.findIndex(row => row.graph === graph);
    if (route === 'status' || route === 'graphs') {
      return route === 'status' ? { ...status, lostAlerts: graphs[index]?.lostAlerts } : graphs;
    }
    const [history, ...results] = (lines[index] ?? '[]').split('\t');
    const points = JSON.parse(history);
    return route === 'history' ? points : JSON.parse(results[nearest(points, at)]);
  };
}

/** Returns the index of the point that is nearest to a time. */
function nearest(points, at) {
  return points.reduce((best, point, index) => (Math.abs(point.at - at) < Math.abs(points[best].at - at) ? index : best), 0);
}
