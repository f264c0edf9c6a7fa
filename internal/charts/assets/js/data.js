// Unpacking the embedded data (see data.go), and the words and colours of its parts.

const [TRIP, DEADHEAD, PULL_OUT, PULL_IN, CHARGE, NIGHT] = [0, 1, 2, 3, 4, 5];
const KIND_NAMES = ['Trip', 'Deadhead', 'Pull-out', 'Pull-in', 'Charge', 'Night charge'];

// Fill and lettering. The fills are Paul Tol's muted scheme, which colour-blind readers can
// tell apart, less its yellow, since that stands for charging here.
const ROUTE_COLOURS = [
  ['#332288', '#fff'],
  ['#88ccee', '#10202c'],
  ['#cc6677', '#10202c'],
  ['#117733', '#fff'],
  ['#882255', '#fff'],
  ['#44aa99', '#10202c'],
  ['#aa4499', '#fff'],
  ['#999933', '#10202c'],
];
// From an empty battery to a full one, in fifths. They grow lighter, so they survive grey print.
const CHARGE_COLOURS = [
  ['#4d0f3f', '#fff'],
  ['#7b3f98', '#fff'],
  ['#6f86c6', '#10202c'],
  ['#7db6dc', '#10202c'],
  ['#b2dbe3', '#10202c'],
];

// How lengths and prices are shown. loadPlan fills it in.
const UNITS = {};
const inUnits = metres => (metres / 1000) * UNITS.perKm;
const distanceText = metres => `${number(inUnits(metres), 1)} ${UNITS.length}`;

function unpackShape(deltas, scale) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < deltas.length; i += 2) {
    x += deltas[i];
    y += deltas[i + 1];
    points.push({ lon: x / scale, lat: y / scale });
  }
  return points;
}

function colourRoutes(routes) {
  const sorted = [...routes].sort((a, b) => byName(a.name, b.name));
  sorted.forEach((route, rank) => Object.assign(route, { rank, colours: ROUTE_COLOURS[rank % ROUTE_COLOURS.length] }));
  return routes;
}

// Go writes an empty list as null.
function loadPlan(raw) {
  Object.assign(UNITS, { length: raw.unit, perKm: raw.perKm, currency: raw.currency });
  const routes = colourRoutes(raw.routes ?? []);
  const places = raw.places ?? [];
  const shapes = (raw.ways ?? []).map(deltas => unpackShape(deltas, raw.scale));
  const days = [];
  const day = i => (days[i] ??= unpackDay(raw.days[i], i, { routes, places, shapes }));
  return { first: raw.first, equipment: raw.equipment, day };
}

function unpackDay(raw, index, shared) {
  const chargers = (raw.chargers ?? []).map(c => ({ ...c, place: shared.places[c.place], sessions: [] }));
  const unpack = block => unpackBlock(block, chargers, shared);
  const day = {
    index,
    unpack,
    chargers,
    depots: (raw.depots ?? []).map(i => shared.places[i]),
    terminals: (raw.terminals ?? []).map(i => shared.places[i]),
    merging: new Map((raw.merging ?? []).map(m => [shared.places[m.place], unpackMerging(m, shared)])),
    load: raw.load,
    prices: raw.prices ?? [],
  };
  return setBlocks(day, (raw.blocks ?? []).map(unpack));
}

// setBlocks gives a day its blocks, with all that follows from them.
function setBlocks(day, blocks) {
  const steps = blocks.flatMap(b => b.steps);
  const from = steps.length ? Math.floor(minOf(steps, s => s.start) / HOUR) * HOUR : 0;
  for (const charger of day.chargers) charger.sessions = [];
  for (const step of steps) step.charger?.sessions.push(step);
  return Object.assign(day, {
    blocks,
    from,
    to: Math.ceil(maxOf(steps, s => s.end, from + HOUR) / HOUR) * HOUR,
    routes: [...new Set(blocks.flatMap(b => b.routes))].sort((a, b) => a.rank - b.rank),
    hasNight: steps.some(s => s.kind === NIGHT),
    hasFaults: blocks.some(b => b.faults.length),
  });
}

function unpackBlock(raw, chargers, { routes, places, shapes }) {
  const block = { ...raw, faults: raw.faults ?? [], electric: raw.capacity > 0 };
  let before = raw.level;
  let trips = 0;
  block.steps = (raw.steps ?? []).map(([kind, start, end, from, to, metres, after, shape, routeOrCharger, plug], k) => {
    before -= raw.standing?.[k] ?? 0;
    const step = {
      block,
      kind,
      start,
      end,
      from: places[from],
      to: places[to],
      metres,
      before,
      after,
      shape: shapes[shape],
    };
    if (kind === TRIP) Object.assign(step, { route: routes[routeOrCharger], trip: raw.trips[trips++] });
    if (kind >= CHARGE) Object.assign(step, { charger: chargers[routeOrCharger], plug });
    before = after;
    return step;
  });
  const byDay = block.steps.filter(s => s.kind !== NIGHT);
  block.start = byDay[0]?.start ?? 0;
  block.end = maxOf(byDay, s => s.end, block.start);
  block.routes = [...new Set(byDay.map(s => s.route).filter(Boolean))];
  block.lowest = block.electric ? percent(block, raw.lowest) : Infinity;
  return block;
}

const percent = (block, level) => (100 * level) / block.capacity;
const percentText = value => `${number(Math.round(value) + 0).replace('-', '−')}%`;
const isEmptyRun = step => step.kind !== TRIP && step.kind < CHARGE;
const chip = route =>
  html(
    'span',
    { class: 'chip', style: `background:${route.colours[0]};color:${route.colours[1]}`, title: route.long },
    route.name,
  );

const activity = step =>
  step.kind === DEADHEAD && step.from.name === step.to.name ? 'Turn round' : KIND_NAMES[step.kind];

function locationText(step) {
  if (step.kind >= CHARGE) return `${step.charger?.name ?? step.from.name}, plug ${step.plug}`;
  return step.from.name === step.to.name && !step.route
    ? `at ${step.from.name}`
    : `${step.from.name} → ${step.to.name}`;
}

function describeStep(step) {
  const { block } = step;
  const amount =
    step.kind >= CHARGE ? `${number((step.after - step.before) / 1000, 1)} kWh` : distanceText(step.metres);
  return [
    `${block.id} · ${step.route ? `Route ${step.route.name}` : activity(step)}`,
    locationText(step),
    `${clock(step.start)}–${clock(step.end)} · ${amount}`,
    block.electric &&
      `Battery ${percentText(percent(block, step.before))} → ${percentText(percent(block, step.after))}`,
  ]
    .filter(Boolean)
    .join('\n');
}

// unpackMerging gives what the reduction did at a terminal.
function unpackMerging(raw, shared) {
  const routes = raw.routes.map(([from, to, count]) => ({ from: shared.routes[from], to: shared.routes[to], count }));
  routes.sort((a, b) => b.count - a.count);
  return { ...raw, routes, count: routes.reduce((sum, r) => sum + r.count, 0) };
}
