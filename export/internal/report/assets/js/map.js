// The map: the ways that the buses drive, with depots, chargers and terminals. There are no
// tiles, since the page must work offline. World units are metres at the middle of the town.

class MapView {
  constructor(state) {
    this.state = state;
    this.holder = find('#map .chart');
    this.network = svg('g');
    this.own = svg('g');
    this.world = svg('g', { class: 'ways' }, this.network, this.own);
    this.overlay = svg('g');
    this.canvas = picture(1, 1, '', this.world, this.overlay);
    const button = (text, name, click) => html('button', { 'aria-label': name, click }, text);
    refill(this.holder, this.canvas, html('div', { class: 'buttons' },
      button('+', 'Zoom in', () => this.zoom(1.6)), button('−', 'Zoom out', () => this.zoom(1 / 1.6)), button('Fit', 'Show all', () => this.fit())));
    steer(this.holder, this.canvas, this);
  }

  newDay() {
    const { day } = this.state, anchor = day.terminals[0] ?? day.depots[0] ?? { lon: 0, lat: 0 };
    const rad = Math.PI / 180, radius = 6378137 * Math.cos(anchor.lat * rad), north = lat => Math.asinh(Math.tan(clamp(lat, -85, 85) * rad));
    this.project = p => [((p.lon - anchor.lon + 540) % 360 - 180) * rad * radius, (north(anchor.lat) - north(p.lat)) * radius];
    this.steps = day.blocks.flatMap(b => b.steps).filter(s => s.way);
    const weight = day.routes.length > 25 ? 1.4 : 2.5;
    refill(this.network, this.lines(this.steps, weight, weight * 0.45));
    this.width = 0;
  }

  outline(ways) { return [...ways].map(way => `M${way.map(p => this.project(p).map(Math.round).join(' ')).join('L')}`).join(''); }

  // lines draws each way once, with one path for each colour.
  lines(steps, tripWidth, emptyWidth) {
    const groups = new Map([[null, new Set()]]);
    for (const { route, way } of steps) {
      const colour = route?.colours[0] ?? null;
      groups.set(colour, (groups.get(colour) ?? new Set()).add(way));
    }
    return [...groups].map(([colour, ways]) => path('', this.outline(ways), colour
      ? { stroke: colour, 'stroke-width': tripWidth }
      : { stroke: '#3b4650', 'stroke-width': emptyWidth, 'stroke-dasharray': '3 5', 'stroke-opacity': Math.min(1, emptyWidth * 0.6) }));
  }

  draw() {
    const width = this.holder.clientWidth;
    if (width === this.width) return;
    Object.assign(this, { width, height: clamp(Math.round(width * 0.62), 380, 600) });
    this.canvas.setAttribute('viewBox', `0 0 ${this.width} ${this.height}`);
    this.fit();
    this.chosen();
  }

  chosen() {
    const { block, day } = this.state, steps = block?.steps.filter(s => s.way) ?? [];
    this.network.setAttribute('opacity', block ? 0.3 : 0.9);
    // A dark edge lifts the paler routes off the map.
    const edge = path('', this.outline(new Set(steps.filter(s => s.route).map(s => s.way))), { stroke: '#14324f', 'stroke-width': 6 });
    refill(this.own, edge, this.lines(steps, 4, 2));
    refill(find('#map .legend'), key('depot', 'Depot'), day.chargers.length > 0 && key('charger', 'Charger'), key('terminal', 'Terminal'),
      key('dashed', 'Empty running'), html('span', { class: 'chips' }, block ? [`In bold, block ${block.id} on route`, block.routes.map(chip)] : 'Routes have the colours of the blocks chart.'));
    this.place();
  }

  fit() {
    const { day } = this.state;
    const points = [...new Set(this.steps.map(s => s.way)), day.depots, day.terminals, day.chargers.map(c => c.place)].flat().map(this.project);
    const [left, top] = [0, 1].map(i => least(points, p => p[i], 0)), [right, bottom] = [0, 1].map(i => most(points, p => p[i], 0));
    this.scale = this.whole = Math.min((this.width - 70) / Math.max(right - left, 500), (this.height - 60) / Math.max(bottom - top, 500));
    this.x = this.width / 2 - this.scale * (left + right) / 2;
    this.y = this.height / 2 - this.scale * (top + bottom) / 2;
    this.place();
  }

  move(dx, dy) {
    this.x += dx;
    this.y += dy;
    this.place();
  }

  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = clamp(this.scale * factor, this.whole / 3, Math.max(2, this.whole)), by = scale / this.scale;
    this.scale = scale;
    this.move((x - this.x) * (1 - by), (y - this.y) * (1 - by));
  }

  // place moves the ways as a whole, and sets the markers anew so that they keep their size.
  place() {
    const { day, block } = this.state, visited = new Set(block?.steps.flatMap(s => [s.from, s.to]));
    this.world.setAttribute('transform', `translate(${this.x} ${this.y}) scale(${this.scale})`);
    const inSight = (place, name, style, size) => {
      const [east, south] = this.project(place), x = px(this.x + east * this.scale), y = px(this.y + south * this.scale);
      return x > 0 && x < this.width && y > 0 && y < this.height ? [{ x, y, name, style, size, place }] : [];
    };
    const depots = day.depots.flatMap(p => inSight(p, p.name, 'depot', 9));
    const chargers = day.chargers.flatMap(c => inSight(c.place, c.name, c.sessions.some(s => s.block === block) ? 'charger mine' : 'charger', 6));
    const terminals = day.terminals.filter(p => !block || visited.has(p)).flatMap(p => inSight(p, p.name, 'terminal', day.terminals.length > 150 && !block ? 2.2 : 3.2));
    const marker = ({ x, y, name, style, size }) => svg(style === 'depot' ? 'rect' : 'circle',
      { class: style, ...(style === 'depot' ? { x: x - size, y: y - size, width: 2 * size, height: 2 * size } : { cx: x, cy: y, r: size }) }, svg('title', {}, name));
    refill(this.overlay, [terminals, depots, chargers].flat().map(marker), this.names([...depots, ...chargers], terminals), this.ruler());
  }

  // names labels the markers in order of importance, wherever there is room left.
  names(sites, terminals) {
    const taken = sites.map(m => [m.x - m.size, m.y - m.size, m.x + m.size, m.y + m.size]), named = new Set(), labels = [];
    taken.push([this.width - 50, 0, this.width, 116]); // the buttons
    const isFree = ([l, t, r, b]) => l > 0 && r < this.width && !taken.some(o => l < o[2] && r > o[0] && t < o[3] && b > o[1]);
    for (const m of [...sites, ...terminals]) {
      if (labels.length >= this.width / 24 || named.has(m.name) || named.has(m.place)) continue;
      const text = shorten(m.name, Math.min(220, this.width / 2)), width = text.length * LETTER, gap = m.size + 3;
      const frame = [m.x + gap, m.x - gap - width].map(left => [left, m.y - 8, left + width, m.y + 8]).find(isFree);
      if (!frame) continue;
      taken.push(frame);
      named.add(m.name).add(m.place);
      const toRight = frame[0] > m.x;
      labels.push(label(frame[toRight ? 0 : 2], m.y + 4, text, { class: m.style === 'terminal' ? 'halo' : 'halo strong', 'text-anchor': toRight ? 'start' : 'end' }));
    }
    return labels;
  }

  ruler() {
    const room = 110 / this.scale, unit = 10 ** Math.floor(Math.log10(room));
    const metres = [5, 2, 1].map(n => n * unit).find(n => n <= room), y = this.height - 12;
    return [path('scale', `M12 ${y - 4}v4h${px(metres * this.scale)}v-4`),
      label(16, y - 6, metres < 1000 ? `${number(metres)} m` : `${number(metres / 1000)} km`, { class: 'halo' })];
  }
}
