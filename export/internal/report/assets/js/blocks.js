// The Gantt chart of blocks.

const BLOCK_ORDERS = {
  plan: () => 0,
  start: (a, b) => a.start - b.start,
  lowest: (a, b) => (a.lowest > b.lowest) - (a.lowest < b.lowest),
  route: (a, b) => (a.routes[0]?.rank ?? -1) - (b.routes[0]?.rank ?? -1),
};

class BlocksView {
  constructor(state) {
    this.state = state;
    this.lanes = new Lanes(find('#blocks .chart'), 'block', 'Blocks', this);
    for (const control of ['#filter', '#sort', '#colour']) find(control).addEventListener('change', () => this.draw());
  }

  newDay() {
    const { day } = this.state;
    const distinct = field => [...new Set(day.blocks.map(b => b[field]))];
    const choices = field => distinct(field).length > 1 ? distinct(field).map(name => [name, b => b[field] === name]) : [];
    const namesake = route => route.long && day.routes.some(other => other !== route && other.name === route.name);
    this.filters = [
      ['all blocks', () => true],
      ...(day.hasFaults ? [['with faults', b => b.faults.length]] : []),
      ...choices('vehicle'), ...choices('depot'),
      ...day.routes.map(route => [`route ${route.name}${namesake(route) ? ` (${route.long})` : ''}`, b => b.routes.includes(route)]),
    ];
    refill(find('#filter'), this.filters.map(([name]) => html('option', {}, name)));
  }

  draw() {
    const { state } = this;
    this.byCharge = find('#colour').value === 'charge';
    const rows = state.day.blocks.filter(this.filters[find('#filter').selectedIndex][1]).sort(BLOCK_ORDERS[find('#sort').value]);
    this.lanes.draw(rows, TimeScale.shared(state, this.lanes.width), 'low', state.printing);
    this.lanes.mark(state.block);
    refill(find('#blocks .legend'), this.legend());
  }

  chosen() {
    if (this.state.block && !this.lanes.rows.includes(this.state.block)) {
      find('#filter').selectedIndex = 0;
      this.draw();
    }
    this.lanes.mark(this.state.block);
  }

  legend() {
    const { day } = this.state, shown = 30;
    const fifths = CHARGE_COLOURS.map((colours, i) => chip({ colours, name: `${20 * i}–${20 * i + 20}%`, long: '' }));
    const routes = [day.routes.slice(0, shown).map(chip), day.routes.length > shown && `and ${day.routes.length - shown} more`];
    return [
      key('thin empty', 'Empty running'), key('session', 'Charging'), day.hasNight && key('session night', 'Charging at night'),
      key('hair wait', 'Waiting'), day.hasFaults && key('mark', 'Fault'), html('span', {}, 'low: the day’s lowest charge'), this.lanes.hint('blocks'),
      html('span', { class: 'chips' }, this.byCharge ? ['Charge after each trip', fifths] : ['Trips of route', routes]),
    ];
  }

  colours(step) {
    if (!this.byCharge) return step.route.colours;
    return step.block.electric ? CHARGE_COLOURS[clamp(Math.floor(percent(step.block, step.after) / 20), 0, 4)] : ['#9aa5ae', '#10202c'];
  }

  paint(block, time, height) {
    const middle = height / 2, trips = new Map(), names = [];
    const bar = (step, thickness) => { const [x, width] = time.span(step); return box(x, middle - thickness / 2, width, thickness); };
    const steps = block.steps.filter(s => time.shows(s));
    const bars = (keep, thickness) => steps.filter(keep).map(s => bar(s, thickness)).join('');
    for (const step of steps.filter(s => s.kind === TRIP)) {
      const [fill, ink] = this.colours(step), [x, width] = time.span(step);
      // A sliver of white parts trips that follow each other at once.
      trips.set(fill, (trips.get(fill) ?? '') + box(x, 3, width > 3 ? width - 0.7 : width, height - 6));
      if (width > step.route.name.length * LETTER + 3) names.push(label(x + width / 2, middle + 3.5, step.route.name, { class: 'on-bar', style: `fill:${ink}` }));
    }
    const faults = block.faults.filter(f => f.time !== null && time.shows({ start: f.time, end: f.time }));
    const style = block.faults.length ? 'strong fault' : 'strong';
    return [
      label(7, middle + 4, shorten(block.id, time.left - 12, 3), { class: style }),
      time.shows(block) && path('wait', bar(block, 1.5)),
      [...trips].map(([fill, d]) => path('', d, { fill })), names,
      path('empty', bars(isEmptyRun, 4)),
      path('session', bars(s => s.kind === CHARGE, height - 3)),
      path('session night', bars(s => s.kind === NIGHT, height - 3)),
      path('fault halo', faults.map(f => `M${px(time.x(f.time) - 5)} 1h10l-5 10z`).join('')),
      label(this.lanes.drawnWidth - 2, middle + 4, this.lowest(block), { 'text-anchor': 'end', class: block.faults.length ? style : '' }),
    ];
  }

  lowest(block) { return block.electric ? percentText(block.lowest) : 'diesel'; }

  name(block) {
    const faults = block.faults.length ? `, ${plural(block.faults.length, 'fault', 'faults')}` : '';
    return `Block ${block.id}, ${clock(block.start)} to ${clock(block.end)}, ${block.electric ? 'lowest charge ' : ''}${this.lowest(block)}${faults}`;
  }

  describe(block, time, x) {
    const step = x >= time.left && x <= time.right && time.nearest(block.steps, x);
    return step ? describeStep(step) : this.name(block);
  }

  pick(block) { this.state.choose(block === this.state.block ? null : block); }
  step(block) { this.state.choose(block); }
}
