// Names and messages come from users' records, so they reach the page only as text nodes.

const LONGEST_NAME = 120;
const byId = id => document.getElementById(id);

/** Makes an element. A child is a node or a string, and a false or null one is left out. */
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => value != null && node.setAttribute(name, value));
  node.append(...children.filter(Boolean));
  return node;
}

/** Replaces an element's children if they differ, and keeps the keyboard's place among them. */
function fill(id, ...children) {
  const target = byId(id);
  const next = target.cloneNode(false);
  next.append(...children.filter(Boolean));
  if (!next.isEqualNode(target)) {
    const links = () => [...target.querySelectorAll('a')];
    const focused = document.activeElement;
    const place = links().indexOf(focused);
    target.replaceChildren(...next.childNodes);
    if (place >= 0) {
      const same = links().find(link => link.textContent === focused.textContent);
      (same ?? links()[Math.min(place, links().length - 1)])?.focus({ preventScroll: true });
    }
  }
}

// A joiner belongs to the spelling where it stands between letters that join, or between emoji.
const JOINS = '[\\p{scx=Arabic}\\p{scx=Syriac}\\p{scx=Devanagari}\\p{scx=Bengali}\\p{scx=Kannada}\\p{scx=Malayalam}\\p{scx=Sinhala}\\p{Extended_Pictographic}\\ufe0f]';
const INVISIBLE = new RegExp(`(?!(?<=${JOINS})[\\u200c\\u200d]${JOINS})[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]`, 'gu');

/** Spells out the invisible characters with which one name could pass for another. */
const printable = text => text.replace(INVISIBLE, found => '\\u' + found.codePointAt(0).toString(16).padStart(4, '0'));

function nameOf(name, longest = LONGEST_NAME) {
  const letters = [...printable(name || '(empty)')];
  const shown = letters.length > longest ? [...letters.slice(0, longest - 20), '…', ...letters.slice(-19)] : letters;
  return element('bdi', {}, shown.join(''));
}

const badge = (tone, text) => element('span', { class: `badge ${tone}` }, text);
const quiet = (...children) => element('p', { class: 'quiet' }, ...children);
const FIGURE = new Intl.NumberFormat('en-US', { minimumFractionDigits: 4, maximumFractionDigits: 4, roundingMode: 'halfEven' });
const figure = value => (value == null ? '–' : FIGURE.format(value));
const signed = value => (value < 0 ? '−' : '+')
  + (value !== 0 && Math.abs(value) < 5e-5 ? Math.abs(value).toExponential(0) : figure(Math.abs(value)));
const counted = (count, noun) => `${amount(count)} ${noun}${count === 1 ? '' : 's'}`;

function amount(value) {
  const extreme = value !== 0 && (value < 1e-6 || value >= 1e15);
  const digits = Number.isInteger(value) ? 0 : 2;
  return value.toLocaleString('en-US',
    extreme ? { notation: 'scientific' } : value < 0.1 ? { maximumSignificantDigits: 3 } : { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** Words a result's bounds. They are rounded outward, so that what is shown holds too. */
function interval(result) {
  if (result.lower == null || result.upper == null) {
    return 'This algorithm proves no bounds';
  }
  const certain = ['whole', 'swept', 'live'].includes(result.regime) && result.edgesExact;
  if (certain && result.lower === result.upper) {
    return 'This is the optimum';
  }
  const [lower, upper] = [Math.floor(result.lower * 1e4 + 1e-9), Math.ceil(result.upper * 1e4 - 1e-9)];
  return `Optimum ${figure(lower / 1e4)} to ${figure(upper / 1e4)}, `
    + (certain ? 'for certain' : `with ${Number((100 * result.confidence).toPrecision(12))}% confidence`);
}

/** A backtest is shown in UTC, as its table is. A monitor is shown in the reader's time. */
const ZONE = byId('results').textContent ? 'UTC' : Intl.DateTimeFormat().resolvedOptions().timeZone;
const DAY = { day: 'numeric', month: 'short' };
const MINUTE = { hour: '2-digit', minute: '2-digit' };
const SECOND = { ...MINUTE, second: '2-digit' };
const timeFormat = parts => new Intl.DateTimeFormat('en-GB', { timeZone: ZONE, ...parts }).format;
const dayOf = timeFormat({ ...DAY, year: 'numeric' });
const [minuteOf, secondOf] = [MINUTE, SECOND].map(timeFormat);
const when = at => `${dayOf(at)}, ${at % 60000 ? secondOf(at) : minuteOf(at)}`;

function ago(millis) {
  const [size, unit] = [[864e5, 'd'], [36e5, 'h'], [6e4, 'min']].find(([length]) => millis >= 2 * length) ?? [1e3, 's'];
  return `${Math.max(0, Math.floor(millis / size))} ${unit} ago`;
}

/** What the reader has opened is in the address, so that every view has a link. */
const opened = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const query = values => new URLSearchParams(Object.entries(values).filter(([, value]) => value != null));
const linkTo = changes => '#' + query({ ...opened(), vertex: null, from: null, ...changes });
