// The Gantt chart of blocks.

const LEGEND_ROUTES = 30; // more would make the legend of a large city taller than its chart

const BLOCK_ORDERS = {
  plan: () => 0,
  start: (a, b) => a.start - b.start,
  lowest: (a, b) => (a.lowest > b.lowest) - (a.lowest < b.lowest),
  route: (a, b) => (a.routes[0]?.rank ?? -1) - (b.routes[0]?.rank ?? -1),
};

class BlocksView {
  constructor(state) {
    this.state = state;
    this.gantt = new GanttChart(find('#blocks .chart'), 'block', 'Blocks', this);
    for (const control of ['#filter', '#sort', '#colour']) find(control).addEventListener('change', () => this.draw());
  }

  newDay() {
    const { day } = this.state;
    const distinct = field => [...new Set(day.blocks.map(b => b[field]))];
    const choices = field =>
      distinct(field).length > 1 ? distinct(field).map(name => [name, b => b[field] === name]) : [];
    const hasAmbiguousName = route =>
      route.long && day.routes.some(other => other !== route && other.name === route.name);
    this.filters = [
      ['all blocks', () => true],
      ...(day.hasFaults ? [['with faults', b => b.faults.length]] : []),
      ...choices('vehicle'),
      ...choices('depot'),
      ...day.routes.map(route => [
        `route ${route.name}${hasAmbiguousName(route) ? ` (${route.long})` : ''}`,
        b => b.routes.includes(route),
      ]),
    ];
    const names = this.filters.map(([name]) => name);
    const kept = Math.max(names.indexOf(find('#filter').selectedOptions[0]?.textContent), 0);
    setOptions(find('#filter'), names);
    find('#filter').selectedIndex = kept;
  }

  draw() {
    const { state } = this;
    this.byCharge = find('#colour').value === 'charge';
    const rows = state.day.blocks
      .filter(this.filters[find('#filter').selectedIndex][1])
      .sort(BLOCK_ORDERS[find('#sort').value]);
    this.gantt.draw(rows, TimeScale.shared(state, this.gantt.width), 'low', state.printing, this.look());
    this.gantt.mark(state.block);
    setChildren(find('#blocks .legend'), this.legend());
  }

  look() {
    return [this.byCharge];
  }

  blockChosen() {
    if (this.state.block && !this.gantt.rows.includes(this.state.block)) {
      find('#filter').selectedIndex = 0;
      this.draw();
    }
    this.gantt.mark(this.state.block);
  }

  legend() {
    const { day } = this.state;
    const fifths = CHARGE_COLOURS.map((colours, i) => chip({ colours, name: `${20 * i}–${20 * i + 20}%`, long: '' }));
    const routes = [
      day.routes.slice(0, LEGEND_ROUTES).map(chip),
      day.routes.length > LEGEND_ROUTES && `and ${day.routes.length - LEGEND_ROUTES} more`,
    ];
    return [
      legendKey('thin deadhead', 'Empty running'),
      legendKey('session', 'Charging'),
      day.hasNight && legendKey('session night', 'Charging at night'),
      legendKey('hairline wait', 'Waiting away from a depot'),
      day.hasFaults && legendKey('mark', 'Fault'),
      html('span', {}, 'low: the day’s lowest charge'),
      this.gantt.scrollHint('blocks'),
      html('span', { class: 'chips' }, this.byCharge ? ['Charge after each trip', fifths] : ['Trips of route', routes]),
    ];
  }

  colours(step) {
    if (!this.byCharge) return step.route.colours;
    return step.block.electric
      ? CHARGE_COLOURS[clamp(Math.floor(percent(step.block, step.after) / 20), 0, 4)]
      : ['#9aa5ae', '#10202c'];
  }

  paint(block, time, height) {
    const middle = height / 2;
    const trips = new Map();
    const names = [];
    const bar = (step, thickness) => {
      const [x, width] = time.span(step);
      return rectPath(x, middle - thickness / 2, width, thickness);
    };
    const steps = block.steps.filter(s => time.shows(s));
    const bars = (keep, thickness) =>
      steps
        .filter(keep)
        .map(s => bar(s, thickness))
        .join('');
    for (const step of steps.filter(s => s.kind === TRIP)) {
      const [fill, ink] = this.colours(step);
      const [x, width] = time.span(step);
      // A thin gap separates trips that follow each other at once.
      trips.set(fill, (trips.get(fill) ?? '') + rectPath(x, 3, width > 3 ? width - 0.7 : width, height - 6));
      if (width > step.route.name.length * LETTER_WIDTH + 3)
        names.push(label(x + width / 2, middle + 3.5, step.route.name, { class: 'on-bar', style: `fill:${ink}` }));
    }
    const waits = block.steps
      .map((s, i) => ({ start: block.steps[i - 1]?.end ?? s.start, end: s.start, place: s.from }))
      .filter(w => w.start < w.end && !w.place.depot && time.shows(w));
    const faults = block.faults.filter(f => f.time !== null && time.shows({ start: f.time, end: f.time }));
    const style = block.faults.length ? 'strong fault' : 'strong';
    return [
      label(7, middle + 4, shorten(block.id, time.left - 12, 3), { class: style }),
      path('wait', waits.map(w => bar(w, 1.5)).join('')),
      [...trips].map(([fill, d]) => path('', d, { fill })),
      names,
      path('deadhead', bars(isEmptyRun, 4)),
      path(
        'session',
        bars(s => s.kind === CHARGE, height - 3),
      ),
      path(
        'session night',
        bars(s => s.kind === NIGHT, height - 3),
      ),
      path('fault halo', faults.map(f => `M${px(time.x(f.time) - 5)} 1h10l-5 10z`).join('')),
      label(this.gantt.drawnWidth - 2, middle + 4, this.lowest(block), {
        'text-anchor': 'end',
        class: block.faults.length ? style : '',
      }),
    ];
  }

  lowest(block) {
    return block.electric ? percentText(block.lowest) : 'diesel';
  }

  name(block) {
    const faults = block.faults.length ? `, ${plural(block.faults.length, 'fault', 'faults')}` : '';
    const charge = `${block.electric ? 'lowest charge ' : ''}${this.lowest(block)}`;
    return `Block ${block.id}, ${clock(block.start)} to ${clock(block.end)}, ${charge}${faults}`;
  }

  describe(block, time, x) {
    const step = x >= time.left && x <= time.right && time.nearest(block.steps, x);
    return step ? describeStep(step) : this.name(block);
  }

  pick(block) {
    this.state.choose(block === this.state.block ? null : block);
  }
  moveTo(block) {
    this.state.choose(block);
  }
}
