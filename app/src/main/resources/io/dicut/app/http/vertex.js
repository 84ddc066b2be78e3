// A vertex of the live graph, with a drawing of its heaviest payers and payees.

const SVG = 'http://www.w3.org/2000/svg';

/** Joins each counterparty to the vertex with a curve, as thick as its weight. */
function drawFlows() {
  const flows = byId('flows');
  if (!flows) {
    return;
  }
  const frame = flows.getBoundingClientRect();
  const hub = byId('hub').getBoundingClientRect();
  const isStacked = hub.left - frame.left < 1;
  const picture = document.createElementNS(SVG, 'svg');
  picture.setAttribute('viewBox', `${frame.left} ${frame.top} ${frame.width} ${frame.height}`);
  picture.setAttribute('aria-hidden', true);
  for (const item of flows.querySelectorAll('li')) {
    const box = item.getBoundingClientRect();
    const y = box.top + box.height / 2;
    const pays = item.dataset.direction === 'in';
    const [from, to, middle] = [pays ? box.right : box.left, pays ? hub.left : hub.right, hub.top + hub.height / 2];
    const path = document.createElementNS(SVG, 'path');
    path.setAttribute('d', isStacked
      ? `M${box.left},${y} C${hub.left + 8},${y} ${hub.left + 14},${y} ${hub.left + 14},${pays ? hub.top : hub.bottom}`
      : `M${from},${y} C${(from + to) / 2},${y} ${(from + to) / 2},${middle} ${to},${middle}`);
    path.setAttribute('stroke-width', 1 + 11 * item.dataset.share);
    path.setAttribute('class', item.className);
    picture.append(path);
  }
  flows.querySelector('svg')?.remove();
  flows.prepend(picture);
}

function counterparties(status, vertex, direction, title, weight, edges) {
  const heaviest = Math.max(...vertex.counterparties.map(other => other.weight));
  const items = vertex.counterparties.filter(other => other.direction === direction).map(other => element('li',
    { class: other.side, 'data-direction': direction, 'data-share': other.weight / heaviest },
    element('span', {}, vertexLink(status, other.name)),
    element('span', {}, amount(other.weight)),
    element('small', {}, other.side)));
  const total = (status.weighted ? `${amount(weight)} on ` : '') + counted(edges, 'edge');
  return element('div', {},
    element('h3', {}, `${title} `, element('span', { class: 'quiet' }, `${total} ${direction}`)),
    element('ul', { id: `flows-${direction}` }, ...items));
}

function refusal(answer) {
  const sentence = answer.error[0].toUpperCase() + answer.error.slice(1);
  const isAddress = /^[\w.:[\]-]+$/.test(answer.instance ?? '');
  return element('p', {}, `${printable(sentence)}. `,
    isAddress && element('a', { href: `http://${answer.instance}/${location.hash}` }, 'Look it up there'));
}

/** Shows the vertex that the address names. It is read once, so that it holds still to be read. */
async function showVertex(status) {
  const { graph, vertex: name } = opened();
  const dialog = byId('vertex');
  if (name == null || status.command !== 'watch') {
    dialog.asked = null;
    dialog.close();
    return;
  }
  if (dialog.asked === location.hash) {
    return;
  }
  const asked = dialog.asked = location.hash;
  fill('vertex-title', nameOf(name, 2000));
  fill('vertex-body', quiet('Looking it up'));
  dialog.open || dialog.showModal();
  byId('close').focus();
  const vertex = await fromServer('vertices', { graph, name }).catch(() => ({ error: 'the monitor does not answer' }));
  if (dialog.asked === asked) {
    fill('vertex-body', ...(vertex.error ? [refusal(vertex)] : [
      element('div', { id: 'flows' },
        counterparties(status, vertex, 'in', 'Payers', vertex.inWeight, vertex.inDegree),
        element('div', { id: 'hub', class: vertex.side }, 'On the ', element('b', {}, vertex.side), ' side'),
        counterparties(status, vertex, 'out', 'Payees', vertex.outWeight, vertex.outDegree)),
      !vertex.complete && element('p', { class: 'warn' }, 'This vertex has too many neighbours to read them all, so heavier ones may be missing. Its totals are exact.'),
      quiet(`The heaviest of each, in the live graph at ${secondOf(Date.now())}.`)]));
    drawFlows();
  }
}

byId('search').addEventListener('submit', event => {
  event.preventDefault();
  location.hash = linkTo({ vertex: byId('name').value.trim() });
});
byId('close').addEventListener('click', () => byId('vertex').close());
byId('vertex').addEventListener('close', () => opened().vertex == null || (location.hash = linkTo({ at: opened().at ?? '' })));
new ResizeObserver(drawFlows).observe(byId('vertex'));
