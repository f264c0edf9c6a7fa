// MapFrame is what every map has: a projection, panning and zooming, markers with labels, and a scale bar. World units
// are metres at the middle of the town. A map gives extent(), the points to show, and placeMarkers().

const EARTH_RADIUS = 6378137; // metres, as in Web Mercator
const MAX_LATITUDE = 85; // Mercator is unbounded towards the poles
const MIN_EXTENT = 500; // metres, so that a network of one place still has a scale
const RADIAN = Math.PI / 180;
const mercator = lat => Math.asinh(Math.tan(clamp(lat, -MAX_LATITUDE, MAX_LATITUDE) * RADIAN));

class MapFrame {
  constructor(container) {
    this.container = container;
    this.network = svg('g');
    this.highlight = svg('g');
    this.world = svg('g', { class: 'shapes' }, this.network, this.highlight);
    this.overlay = svg('g');
    this.canvas = svgRoot(1, 1, '', this.world, this.overlay);
    const button = (text, name, click) => html('button', { type: 'button', 'aria-label': name, click }, text);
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

  centreOn(anchor) {
    const radius = EARTH_RADIUS * Math.cos(anchor.lat * RADIAN);
    const top = mercator(anchor.lat);
    const wrap = lon => ((lon + 540) % 360) - 180;
    Object.assign(this, { anchor, radius });
    this.project = p => [wrap(p.lon - anchor.lon) * RADIAN * radius, (top - mercator(p.lat)) * radius];
    // pointAt is the place under a pixel.
    this.pointAt = (x, y) => ({
      lon: wrap(anchor.lon + (x - this.x) / this.scale / radius / RADIAN),
      lat: Math.atan(Math.sinh(top - (y - this.y) / this.scale / radius)) / RADIAN,
    });
  }

  pathData(shapes) {
    return [...shapes].map(shape => `M${shape.map(p => this.project(p).map(Math.round).join(' ')).join('L')}`).join('');
  }

  // resize shows all if the width has changed, and tells whether it has.
  resize() {
    const width = this.container.clientWidth;
    if (width === this.width || !width) return false;
    Object.assign(this, { width, height: clamp(Math.round(width * 0.62), 380, 600) });
    this.canvas.setAttribute('viewBox', `0 0 ${this.width} ${this.height}`);
    this.fit();
    return true;
  }

  fit() {
    const points = this.extent().map(this.project);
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
    this.world.setAttribute('transform', `translate(${this.x} ${this.y}) scale(${this.scale})`);
    this.placeMarkers();
  }

  // inSight gives a list of one marker, or of none.
  inSight(place, name, style, size) {
    const [east, south] = this.project(place);
    const x = px(this.x + east * this.scale);
    const y = px(this.y + south * this.scale);
    return x > 0 && x < this.width && y > 0 && y < this.height ? [{ x, y, name, style, size, place }] : [];
  }

  marker({ x, y, name, style, size }, title = name) {
    const square = { x: x - size, y: y - size, width: 2 * size, height: 2 * size };
    return style.startsWith('depot')
      ? svg('rect', { class: style, ...square }, svg('title', {}, title))
      : svg('circle', { class: style, cx: x, cy: y, r: size }, svg('title', {}, title));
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
      const text = shorten(m.name, Math.min(220, this.width / 2));
      if (labels.length >= this.width / 24 || named.has(text) || named.has(m.place)) continue;
      const width = text.length * LETTER_WIDTH;
      const gap = m.size + 3;
      const frame = [m.x + gap, m.x - gap - width].map(left => [left, m.y - 8, left + width, m.y + 8]).find(isFree);
      if (!frame) continue;
      taken.push(frame);
      named.add(text).add(m.place);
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
