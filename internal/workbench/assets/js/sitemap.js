// The map of a feed, on which depots and chargers are placed.

const SNAP_PIXELS = 12; // within which a click means a terminal or a depot
const CLICK_PIXELS = 4; // beyond which it was a drag
const TILE_PIXELS = 256;
const DEEPEST_TILE = 18;

class SiteMap extends MapFrame {
  constructor() {
    super(find('#map .chart'));
    Object.assign(this, {
      tiles: svg('svg', { class: 'backdrop tiles-layer' }),
      backdrop: new Backdrop(this),
      images: new Map(),
    });
    Object.assign(this, { routes: [], terminals: [], depots: [], chargers: [] });
    this.container.prepend(this.tiles, this.backdrop.node);
    this.canvas.addEventListener('pointerdown', event => (this.pressed = pointerPosition(this.canvas, event)));
    this.canvas.addEventListener('pointerup', event => {
      const [x, y] = pointerPosition(this.canvas, event);
      if (this.pressed && Math.hypot(x - this.pressed[0], y - this.pressed[1]) < CLICK_PIXELS) this.pick(x, y);
    });
    this.container.addEventListener('keydown', event => {
      if (event.key === 'Enter' && event.target === this.container) this.pick(this.width / 2, this.height / 2);
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.anchor && this.resize())).observe(this.container);
  }

  // show puts the map into a screen. onPick is told the point that was clicked, and the place there, if any.
  show(slot, feed, tables, onPick) {
    const card = find('#map');
    if (card.parentNode !== find(slot)) find(slot).append(card);
    card.hidden = !feed.terminals;
    find('#tools').hidden = !onPick;
    Object.assign(this, { onPick, depots: tables?.depots ?? [], chargers: tables?.chargers ?? [] });
    if (card.hidden) return;
    if (feed !== this.feed) this.showFeed(feed);
    this.showStreets();
    if (!this.resize()) this.reposition();
    const credits = [this.hasStreets && 'Roads © OpenStreetMap contributors', app.project.tiles_credit];
    setChildren(
      find('#map .legend'),
      tables && [legendKey('depot', 'Depot'), legendKey('charger', 'Charger')],
      legendKey('terminal', 'Terminal'),
      html('span', { class: 'chips' }, this.routes.slice(0, LEGEND_ROUTES).map(chip)),
      this.routes.length > LEGEND_ROUTES && `and ${this.routes.length - LEGEND_ROUTES} more`,
      credits.filter(Boolean).map(text => html('span', {}, text)),
    );
  }

  showFeed(feed) {
    Object.assign(this, { feed, terminals: feed.terminals, width: 0 });
    this.centreOn(feed.terminals[0]);
    this.routes = colourRoutes(feed.routes.map(r => ({ ...r, shapes: this.unpack(r.shapes) }))).sort(
      (a, b) => a.rank - b.rank,
    );
    const width = this.routes.length > MANY_ROUTES ? 1.4 : 2.5;
    this.backdrop.set('1 streets', []);
    this.backdrop.set(
      '2 routes',
      this.routes.map(({ shapes, colours }) => ({ shapes, colour: colours[0], width })),
    );
  }

  unpack(shapes) {
    return (shapes ?? []).filter(deltas => deltas.length).map(deltas => unpackShape(deltas, this.feed.scale));
  }

  // The streets come later, since a large map takes seconds to read.
  async showStreets() {
    const wanted = `${app.feedKey} ${app.scenario.settings.roads}`;
    if (wanted === this.streetsOf && this.streetsAround === this.anchor) return;
    Object.assign(this, { streetsOf: wanted, streetsAround: this.anchor, hasStreets: false });
    const streets = await get(scenarioPath(app.scenario.name, '/streets')).catch(error => say(error.message, true));
    if (!streets || wanted !== this.streetsOf) return;
    const layer = (shapes, colour) => ({ shapes: this.unpack(shapes), colour, width: 1 });
    this.backdrop.set('1 streets', [layer(streets.others, '#dcdfdb'), layer(streets.main, '#aab0a8')]);
    this.backdrop.follow();
    this.hasStreets = streets.main?.length + streets.others?.length > 0;
    if (this.hasStreets) find('#map .legend').append(html('span', {}, 'Roads © OpenStreetMap contributors'));
  }

  extent() {
    return [...this.routes.flatMap(r => r.shapes.flat()), ...this.terminals, ...this.depots, ...this.chargers];
  }

  pick(x, y) {
    const away = m => Math.hypot(m.x - x, m.y - y);
    const near = markers => markers.filter(m => away(m) < SNAP_PIXELS).sort((a, b) => away(a) - away(b))[0]?.place;
    const { depots, chargers, terminals } = this.markers;
    this.onPick?.(this.pointAt(x, y), { depot: near(depots), charger: near(chargers), terminal: near(terminals) });
  }

  placeMarkers() {
    const size = this.terminals.length > MANY_TERMINALS ? 2.4 : 3.6;
    const depots = this.depots.flatMap(p => this.inSight(p, p.name, 'depot', 9));
    const chargers = this.chargers.flatMap(c => this.inSight(c, `${c.plugs}, ${c.name}`, 'charger', 6));
    const terminals = this.terminals.flatMap(p => this.inSight(p, p.name, 'terminal', size));
    const bare = terminals.filter(t => !chargers.some(c => c.x === t.x && c.y === t.y));
    this.markers = { depots, chargers, terminals };
    setChildren(
      this.overlay,
      [terminals, depots, chargers].flat().map(m => this.marker(m)),
      this.placeLabels([...depots, ...chargers], bare),
      this.scaleBar(),
    );
    this.backdrop.follow();
    if (app.project.tiles) this.placeTiles();
  }

  placeTiles() {
    const round = 2 * Math.PI * this.radius * this.scale; // pixels round the world
    const z = clamp(Math.round(Math.log2(round / TILE_PIXELS)), 0, DEEPEST_TILE);
    const [count, size] = [2 ** z, round / 2 ** z];
    const left = this.x - (this.anchor.lon / 360 + 0.5) * round;
    const top = this.y - (0.5 - mercator(this.anchor.lat) / (2 * Math.PI)) * round;
    const shown = new Map();
    for (let x = Math.floor(-left / size); left + x * size < this.width; x++)
      for (let y = Math.max(Math.floor(-top / size), 0); top + y * size < this.height && y < count; y++) {
        const href = app.project.tiles.replace(
          /\{([zxy])\}/g,
          (_, k) => ({ z, x: ((x % count) + count) % count, y })[k],
        );
        const image = this.images.get(href) ?? svg('image', { href });
        shown.set(href, build(image, { x: left + x * size, y: top + y * size, width: size, height: size }, []));
      }
    this.images = shown;
    setChildren(this.tiles, [...shown.values()]);
  }
}
