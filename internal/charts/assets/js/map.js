// The plan's map: the shapes that the buses drive, with depots, chargers and terminals.

// Beyond these counts, strokes and markers are drawn finer so that they do not hide each other.
const MANY_ROUTES = 25;
const MANY_TERMINALS = 150;

function describeMerging({ peripheral, arrivals, count, routes }) {
  const each = routes.map(r => `${r.count} on route ${r.from.name}${r.from === r.to ? '' : ` then ${r.to.name}`}`);
  const merged = `${count} of ${arrivals} arrivals merged with a departure`;
  return `${peripheral ? 'peripheral' : 'end of a circular route'}, ${merged}${count ? ` (${each.join(', ')})` : ''}`;
}

class MapView extends MapFrame {
  constructor(state) {
    super(find('#map .chart'));
    this.state = state;
  }

  newDay() {
    const { day } = this.state;
    this.centreOn(day.terminals[0] ?? day.depots[0] ?? { lon: 0, lat: 0 });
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
    if (this.resize()) this.blockChosen();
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

  extent() {
    const { day } = this.state;
    const shapes = new Set(this.steps.map(s => s.shape));
    return [...shapes, day.depots, day.terminals, day.chargers.map(c => c.place)].flat();
  }

  placeMarkers() {
    const { day, block } = this.state;
    const visited = new Set(block?.steps.flatMap(s => [s.from, s.to]));
    const inSight = this.inSight.bind(this);
    const title = m => m.name + (day.merging.has(m.place) ? `: ${describeMerging(day.merging.get(m.place))}` : '');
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
    setChildren(
      this.overlay,
      [terminals, depots, chargers].flat().map(m => this.marker(m, title(m))),
      this.placeLabels(this.state.plan.equipment ? [...chargers, ...depots] : [...depots, ...chargers], terminals),
      this.scaleBar(),
    );
  }
}
