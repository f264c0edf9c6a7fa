// The map: the shapes that the buses drive, with depots, chargers and terminals. There are no
// tiles, since the page must work offline. World units are metres at the middle of the town.

const EARTH_RADIUS = 6378137; // metres, as in Web Mercator
const MAX_LATITUDE = 85; // Mercator is unbounded towards the poles
const MIN_EXTENT = 500; // metres, so that a network of one place still has a scale
// Beyond these counts, strokes and markers are drawn finer so that they do not hide each other.
const MANY_ROUTES = 25;
const MANY_TERMINALS = 150;

function describeMerging({ peripheral, arrivals, count, routes }) {
  const each = routes.map(r => `${r.count} on route ${r.from.name}${r.from === r.to ? '' : ` then ${r.to.name}`}`);
  const merged = `${count} of ${arrivals} arrivals merged with a departure`;
  return `${peripheral ? 'peripheral' : 'end of a circular route'}, ${merged}${count ? ` (${each.join(', ')})` : ''}`;
}

class MapView {
  constructor(state) {
    this.state = state;
    this.container = find('#map .chart');
    this.network = svg('g');
    this.highlight = svg('g');
    this.world = svg('g', { class: 'shapes' }, this.network, this.highlight);
    this.overlay = svg('g');
    this.canvas = svgRoot(1, 1, '', this.world, this.overlay);
    const button = (text, name, click) => html('button', { 'aria-label': name, click }, text);
    setChildren(
      this.container,
      this.canvas,
      html(
        'div',
        { class: 'buttons' },
        button('+', 'Zoom in', () => this.zoom(ZOOM_STEP)),
        button('−', 'Zoom out', () => this.zoom(1 / ZOOM_STEP)),
        button('Fit', 'Show all', () => this.fit()),
      ),
    );
    enablePanZoom(this.container, this.canvas, this);
  }

  newDay() {
    const { day } = this.state;
    const anchor = day.terminals[0] ?? day.depots[0] ?? { lon: 0, lat: 0 };
    const rad = Math.PI / 180;
    const radius = EARTH_RADIUS * Math.cos(anchor.lat * rad);
    const north = lat => Math.asinh(Math.tan(clamp(lat, -MAX_LATITUDE, MAX_LATITUDE) * rad));
    this.project = p => [
      (((p.lon - anchor.lon + 540) % 360) - 180) * rad * radius,
      (north(anchor.lat) - north(p.lat)) * radius,
    ];
    this.steps = day.blocks.flatMap(b => b.steps).filter(s => s.shape);
    const weight = day.routes.length > MANY_ROUTES ? 1.4 : 2.5;
    setChildren(this.network, this.shapePaths(this.steps, weight, weight * 0.45));
    this.width = 0;
    this.listMerging();
  }

  // listMerging repeats in a table what the markers of the reduction say, for paper and for the keyboard.
  listMerging() {
    const rows = [...this.state.day.merging].sort(([, a], [, b]) => b.count - a.count);
    const list = find('#map details');
    list.hidden = rows.length === 0;
    setChildren(
      find('#map tbody'),
      rows.map(([place, m]) => html('tr', {}, html('td', {}, place.name), html('td', {}, describeMerging(m)))),
    );
  }

  pathData(shapes) {
    return [...shapes].map(shape => `M${shape.map(p => this.project(p).map(Math.round).join(' ')).join('L')}`).join('');
  }

  // shapePaths draws each shape once, with one path for each colour.
  shapePaths(steps, tripWidth, deadheadWidth) {
    const groups = new Map([[null, new Set()]]);
    for (const { route, shape } of steps) {
      const colour = route?.colours[0] ?? null;
      groups.set(colour, (groups.get(colour) ?? new Set()).add(shape));
    }
    return [...groups].map(([colour, shapes]) =>
      path(
        '',
        this.pathData(shapes),
        colour
          ? { stroke: colour, 'stroke-width': tripWidth }
          : {
              stroke: '#3b4650',
              'stroke-width': deadheadWidth,
              'stroke-dasharray': '3 5',
              'stroke-opacity': Math.min(1, deadheadWidth * 0.6),
            },
      ),
    );
  }

  draw() {
    const width = this.container.clientWidth;
    if (width === this.width) return;
    Object.assign(this, { width, height: clamp(Math.round(width * 0.62), 380, 600) });
    this.canvas.setAttribute('viewBox', `0 0 ${this.width} ${this.height}`);
    this.fit();
    this.blockChosen();
  }

  blockChosen() {
    const { block, day } = this.state;
    const steps = block?.steps.filter(s => s.shape) ?? [];
    this.network.setAttribute('opacity', block ? 0.3 : 0.9);
    // A dark edge lifts the paler routes off the map.
    const edge = path('', this.pathData(new Set(steps.filter(s => s.route).map(s => s.shape))), {
      stroke: '#14324f',
      'stroke-width': 6,
    });
    setChildren(this.highlight, edge, this.shapePaths(steps, 4, 2));
    setChildren(
      find('#map .legend'),
      legendKey('depot', 'Depot'),
      day.chargers.length > 0 && legendKey('charger', 'Charger'),
      legendKey('terminal', 'Terminal'),
      day.merging.size > 0 && legendKey('terminal peripheral', 'Terminal for merging trips, larger with more merges'),
      legendKey('dashed', 'Empty running'),
      html(
        'span',
        { class: 'chips' },
        block
          ? [`In bold, block ${block.id} on route`, block.routes.map(chip)]
          : 'Routes have the colours of the blocks chart.',
      ),
    );
    this.reposition();
  }

  fit() {
    const { day } = this.state;
    const points = [...new Set(this.steps.map(s => s.shape)), day.depots, day.terminals, day.chargers.map(c => c.place)]
      .flat()
      .map(this.project);
    const [left, top] = [0, 1].map(i => minOf(points, p => p[i], 0));
    const [right, bottom] = [0, 1].map(i => maxOf(points, p => p[i], 0));
    this.scale = this.fitScale = Math.min(
      (this.width - 70) / Math.max(right - left, MIN_EXTENT),
      (this.height - 60) / Math.max(bottom - top, MIN_EXTENT),
    );
    this.x = this.width / 2 - (this.scale * (left + right)) / 2;
    this.y = this.height / 2 - (this.scale * (top + bottom)) / 2;
    this.reposition();
  }

  move(dx, dy) {
    this.x += dx;
    this.y += dy;
    this.reposition();
  }

  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = clamp(this.scale * factor, this.fitScale / 3, Math.max(2, this.fitScale));
    const by = scale / this.scale;
    this.scale = scale;
    this.move((x - this.x) * (1 - by), (y - this.y) * (1 - by));
  }

  // reposition moves the shapes as a whole, and sets the markers anew so that they keep their size.
  reposition() {
    const { day, block } = this.state;
    const visited = new Set(block?.steps.flatMap(s => [s.from, s.to]));
    this.world.setAttribute('transform', `translate(${this.x} ${this.y}) scale(${this.scale})`);
    const inSight = (place, name, style, size) => {
      const [east, south] = this.project(place);
      const x = px(this.x + east * this.scale);
      const y = px(this.y + south * this.scale);
      return x > 0 && x < this.width && y > 0 && y < this.height ? [{ x, y, name, style, size, place }] : [];
    };
    const depots = day.depots.flatMap(p => inSight(p, p.name, 'depot', 9));
    const named = c => (this.state.plan.equipment ? `${c.plugs} × ${number(c.kw)} kW, ${c.name}` : c.name);
    const chargers = day.chargers.flatMap(c =>
      inSight(c.place, named(c), c.sessions.some(s => s.block === block) ? 'charger chosen' : 'charger', 6),
    );
    const terminals = day.terminals
      .filter(p => !block || visited.has(p))
      .flatMap(p =>
        day.merging.has(p)
          ? inSight(p, p.name, 'terminal peripheral', Math.min(3.6 + 0.5 * Math.sqrt(day.merging.get(p).count), 9))
          : inSight(p, p.name, 'terminal', day.terminals.length > MANY_TERMINALS && !block ? 2.2 : 3.2),
      );
    const marker = ({ x, y, name, style, size, place }) =>
      svg(
        style === 'depot' ? 'rect' : 'circle',
        {
          class: style,
          ...(style === 'depot'
            ? { x: x - size, y: y - size, width: 2 * size, height: 2 * size }
            : { cx: x, cy: y, r: size }),
        },
        svg('title', {}, day.merging.has(place) ? `${name}: ${describeMerging(day.merging.get(place))}` : name),
      );
    setChildren(
      this.overlay,
      [terminals, depots, chargers].flat().map(marker),
      this.placeLabels(this.state.plan.equipment ? [...chargers, ...depots] : [...depots, ...chargers], terminals),
      this.scaleBar(),
    );
  }

  // placeLabels labels the markers in order of importance, wherever there is room left.
  placeLabels(facilities, terminals) {
    const taken = facilities.map(m => [m.x - m.size, m.y - m.size, m.x + m.size, m.y + m.size]);
    const named = new Set();
    const labels = [];
    taken.push([this.width - 50, 0, this.width, 116]); // the buttons
    const isFree = ([l, t, r, b]) =>
      l > 0 && r < this.width && !taken.some(o => l < o[2] && r > o[0] && t < o[3] && b > o[1]);
    for (const m of [...facilities, ...terminals]) {
      if (labels.length >= this.width / 24 || named.has(m.name) || named.has(m.place)) continue;
      const text = shorten(m.name, Math.min(220, this.width / 2));
      const width = text.length * LETTER_WIDTH;
      const gap = m.size + 3;
      const frame = [m.x + gap, m.x - gap - width].map(left => [left, m.y - 8, left + width, m.y + 8]).find(isFree);
      if (!frame) continue;
      taken.push(frame);
      named.add(m.name).add(m.place);
      const toRight = frame[0] > m.x;
      labels.push(
        label(frame[toRight ? 0 : 2], m.y + 4, text, {
          class: m.style.startsWith('terminal') ? 'halo' : 'halo strong',
          'text-anchor': toRight ? 'start' : 'end',
        }),
      );
    }
    return labels;
  }

  scaleBar() {
    const room = inUnits(110 / this.scale);
    const unit = 10 ** Math.floor(Math.log10(room));
    const length = [5, 2, 1].map(n => n * unit).find(n => n <= room);
    const metres = length / inUnits(1);
    const y = this.height - 12;
    return [
      path('scale', `M12 ${y - 4}v4h${px(metres * this.scale)}v-4`),
      label(16, y - 6, `${Number(length.toPrecision(1))} ${UNITS.length}`, { class: 'halo' }),
    ];
  }
}
