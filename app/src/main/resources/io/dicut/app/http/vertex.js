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

/** Offers other ways on from a name that has no live edge: names like it, and the alerts that it led. */
function otherLeads(status, name, near, alerts) {
  const led = alerts.filter(alert => alert.leader === name).slice(0, 10);
  return [
    near?.length > 0 && element('div', {}, element('h3', {}, 'Names like it'),
      element('ul', { id: 'near' }, ...near.map(other => element('li', {}, vertexLink(status, other))))),
    led.length > 0 && element('div', {}, element('h3', {}, 'Its alerts'), element('ul', {}, ...led.map(alert =>
      element('li', {}, element('a', { href: linkTo({ alert: alert.id, at: null }) }, `${alert.kind}, ${when(alert.at)}`)))))];
}

function pages({ name, from, pageSize, counterparties: others }) {
  const hasMore = ['in', 'out'].some(direction => others.filter(other => other.direction === direction).length === pageSize);
  const step = (text, target) => element('a', { href: linkTo({ vertex: name, from: target || null }) }, text);
  return (from > 0 || hasMore) && element('nav', { id: 'pages', class: 'bar' },
    from > 0 ? step('‹ Heavier', Math.max(0, from - pageSize)) : element('span', {}),
    element('span', { class: 'quiet' }, `${amount(from + 1)} to ${amount(from + pageSize)}`),
    hasMore ? step('Lighter ›', from + pageSize) : element('span', {}));
}

/** Shows the vertex that the address names. It is read once, so that it holds still to be read. */
async function showVertex(status, alerts) {
  const { graph, vertex: name, from } = opened();
  const dialog = byId('vertex');
  if (name == null || status.command !== 'watch') {
    dialog.asked = null;
    dialog.close();
    return;
  }
  const asked = query({ graph, name, from }).toString();
  if (dialog.asked === asked && !dialog.wantsRetry) {
    return;
  }
  if (dialog.asked !== asked) {
    fill('vertex-title', nameOf(name, 2000));
    fill('vertex-body', quiet('Looking it up'));
    dialog.open || dialog.showModal();
    byId('close').focus();
  }
  Object.assign(dialog, { asked, wantsRetry: false });
  const vertex = await fromServer('vertices', { graph, name, from }).catch(() => ({ error: 'the monitor does not answer' }));
  if (dialog.asked === asked) {
    // Any refusal but that of an unknown name may pass, as after a restart.
    dialog.wantsRetry = Boolean(vertex.error) && !vertex.near;
    fill('vertex-title', nameOf(vertex.name ?? name, 2000));
    fill('vertex-body', ...(vertex.error ? [refusal(vertex), ...otherLeads(status, name, vertex.near, alerts)] : [
      element('div', { id: 'flows' },
        counterparties(status, vertex, 'in', 'Payers', vertex.inWeight, vertex.inDegree),
        element('div', { id: 'hub', class: vertex.side }, 'On the ', element('b', {}, vertex.side), ' side'),
        counterparties(status, vertex, 'out', 'Payees', vertex.outWeight, vertex.outDegree)),
      pages(vertex),
      !vertex.complete && element('p', { class: 'warn' }, 'This vertex has too many neighbours to read them all, so heavier ones may be missing. Its totals are exact.'),
      quiet(`Heaviest first, in the live graph at ${secondOf(Date.now())}.`)]));
    drawFlows();
  }
}

byId('search').addEventListener('submit', event => {
  event.preventDefault();
  location.hash = linkTo({ vertex: byId('name').value });
});
byId('close').addEventListener('click', () => byId('vertex').close());
byId('vertex').addEventListener('close', () => opened().vertex == null || (location.hash = linkTo({ at: opened().at ?? '' })));
new ResizeObserver(drawFlows).observe(byId('vertex'));
