// Making elements and formatting figures. Text only ever enters the page as text nodes.

const HOUR = 3600;

const find = selector => document.querySelector(selector);

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (name === 'style')
      node.style.cssText = value; // a strict content security policy forbids the attribute
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

// setChildren replaces an element's children. Those that are false or empty are left out.
function setChildren(node, ...children) {
  node.replaceChildren();
  return build(node, {}, children);
}

// redraw replaces children only if what they show has changed, so that a control keeps the focus and the pointer.
function redraw(node, shown, children) {
  const key = JSON.stringify(shown);
  if (node.drawnFor !== key) setChildren(Object.assign(node, { drawnFor: key }), children());
}

// setOptions keeps the options of a list as far as they stay the same, since hundreds are slow to make.
function setOptions(select, texts) {
  select.length = Math.min(select.length, texts.length);
  texts.forEach((text, k) => {
    if (k === select.length) select.append(html('option', {}, text));
    else if (select[k].textContent !== text) select[k].textContent = text;
  });
}

const svgRoot = (width, height, label, ...children) =>
  svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, ...(label ? { role: 'img', 'aria-label': label } : { 'aria-hidden': true }) },
    children,
  );
const path = (style, d, attributes = {}) => d && svg('path', { class: style, d, ...attributes });
const label = (x, y, text, attributes = {}) => svg('text', { x: px(x), y: px(y), ...attributes }, text);
const px = n => Math.round(n * 10) / 10;
const rectPath = (x, y, width, height) => `M${px(x)} ${px(y)}h${px(width)}v${px(height)}h${px(-width)}z`;
const legendKey = (style, text) => html('span', {}, html('i', { class: `key ${style}` }), text);

const numberFormats = [0, 1].map(
  digits => new Intl.NumberFormat('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);
const number = (n, digits = 0) => numberFormats[digits].format(n);
const plural = (n, one, many) => `${number(n)} ${n === 1 ? one : many}`;
const clamp = (n, low, high) => Math.min(Math.max(n, low), high);
const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);
const maxOf = (items, figure, floor = -Infinity) => items.reduce((top, item) => Math.max(top, figure(item)), floor);
const minOf = (items, figure, ceiling = Infinity) => -maxOf(items, item => -figure(item), -ceiling);
const byName = new Intl.Collator('en', { numeric: true }).compare;

function clock(seconds) {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  const two = n => String(n).padStart(2, '0');
  return `${seconds < 0 ? '−' : ''}${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
}

// The width of 11-pixel text is guessed, since measuring thousands of labels is slow.
const LETTER_WIDTH = 6.4;

// shorten cuts text to a width, keeping its last few letters if asked: ids differ at the end.
function shorten(text, width, tail = 0) {
  const letters = [...text];
  const room = Math.max(3, Math.floor(width / LETTER_WIDTH));
  if (letters.length <= room) return text;
  const head = letters.slice(0, Math.max(0, room - tail - 1)).join('');
  return `${head}…${letters.slice(letters.length - tail).join('')}`;
}

// addTooltip shows beside the pointer what describe(x, y) says about that point of an element.
function addTooltip(node, describe) {
  const tip = find('#tip');
  node.addEventListener('pointermove', event => {
    const text = event.pointerType === 'touch' ? '' : describe(...pointerPosition(node, event));
    tip.hidden = !text;
    if (!text) return;
    tip.textContent = text;
    tip.style.left = `${clamp(event.clientX + 14, 0, innerWidth - 320)}px`;
    tip.style.top = `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4)}px`;
  });
  node.addEventListener('pointerleave', () => {
    tip.hidden = true;
  });
  return node;
}

function pointerPosition(node, event) {
  const frame = node.getBoundingClientRect();
  return [event.clientX - frame.left, event.clientY - frame.top];
}
