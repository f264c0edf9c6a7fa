// How many buses do what at each moment, as stacked areas.

const ACTIVITIES = [['serve', 'With passengers'], ['empty', 'Running empty'], ['area-charge', 'Charging'], ['wait', 'Waiting']];

class FleetView {
  constructor(state) {
    this.state = state;
    this.holder = explain(find('#fleet .chart'), x => {
      const time = this.plot.time.time(x), moment = this.moments.findLast(m => m.time <= time);
      return moment && [clock(time), ...ACTIVITIES.map(([, name], i) => `${name}: ${moment.stack[i] - (moment.stack[i - 1] ?? 0)}`)].join('\n');
    });
  }

  // Each moment holds running totals up the stack, so that a later area is never the lower.
  newDay() {
    const changes = new Map();
    const add = ({ start, end }, activity) => {
      for (const [time, by] of [[start, 1], [end, -1]]) {
        if (!changes.has(time)) changes.set(time, [0, 0, 0, 0]);
        changes.get(time)[activity] += by;
      }
    };
    for (const block of this.state.day.blocks) {
      add(block, 3);
      for (const step of block.steps) if (step.kind !== NIGHT) add(step, step.kind === TRIP ? 0 : step.kind === CHARGE ? 2 : 1);
    }
    let now = [0, 0, 0, 0];
    this.moments = [{ time: this.state.day.from, stack: now }];
    for (const time of [...changes.keys()].sort((a, b) => a - b)) {
      now = now.map((count, i) => count + changes.get(time)[i]);
      const [serving, empty, charging, out] = now, busy = serving + empty + charging;
      this.moments.push({ time, stack: [serving, serving + empty, busy, Math.max(out, busy)] });
    }
  }

  draw() {
    const { state } = this, width = this.holder.clientWidth, fleet = state.day.blocks.length;
    const plot = this.plot = new Plot(TimeScale.shared(state, width - state.gutter), width, 220, 0, most(this.moments, m => m.stack[3], fleet) * 1.06 || 1);
    const areas = ACTIVITIES.map(([style], i) => path(style, plot.steps(this.moments.map(m => [m.time, m.stack[i]]), state.day.to))).reverse();
    this.own = svg('g');
    refill(this.holder, plot.draw(`Buses in service; at most ${most(this.moments, m => m.stack[0])} carry passengers at once`, v => number(v),
      [areas, path('limit', plot.level(fleet)), this.own]));
    this.chosen();
  }

  chosen() {
    const { block, day } = this.state, { time, bottom } = this.plot;
    const bar = step => { const [x, width] = time.span(step); return box(x, bottom - 9, width, 6); };
    refill(this.own, block && path('mine-band', block.steps.filter(s => s.kind === TRIP && time.shows(s)).map(bar).join('')));
    refill(find('#fleet .legend'), ACTIVITIES.map(([style, name]) => key(style, name)), key('limit', `All ${plural(day.blocks.length, 'bus', 'buses')}`),
      block && key('thin mine', `Trips of block ${block.id}`));
  }
}
