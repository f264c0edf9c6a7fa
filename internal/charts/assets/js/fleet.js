// How many buses do what at each moment, as stacked areas.

// The areas from the bottom up: their indices, then the style and the name of each.
const [IN_SERVICE, DEADHEADING, CHARGING, WAITING] = [0, 1, 2, 3];
const ACTIVITIES = [
  ['service', 'With passengers'],
  ['deadhead', 'Running empty'],
  ['area-charge', 'Charging'],
  ['wait', 'Waiting'],
];

class FleetView {
  constructor(state) {
    this.state = state;
    this.container = addTooltip(find('#fleet .chart'), x => {
      const time = this.plot.time.time(x);
      const moment = this.moments.findLast(m => m.time <= time);
      return (
        moment &&
        [
          clock(time),
          ...ACTIVITIES.map(([, name], i) => `${name}: ${moment.stack[i] - (moment.stack[i - 1] ?? 0)}`),
        ].join('\n')
      );
    });
  }

  // Each moment holds running totals up the stack, so that a later area is never the lower.
  newDay() {
    const changes = new Map();
    const add = ({ start, end }, activity) => {
      for (const [time, by] of [
        [start, 1],
        [end, -1],
      ]) {
        if (!changes.has(time)) changes.set(time, [0, 0, 0, 0]);
        changes.get(time)[activity] += by;
      }
    };
    for (const block of this.state.day.blocks) {
      add(block, WAITING);
      for (const step of block.steps)
        if (step.kind !== NIGHT)
          add(step, step.kind === TRIP ? IN_SERVICE : step.kind === CHARGE ? CHARGING : DEADHEADING);
    }
    let now = [0, 0, 0, 0];
    this.moments = [{ time: this.state.day.from, stack: now }];
    for (const time of [...changes.keys()].sort((a, b) => a - b)) {
      now = now.map((count, i) => count + changes.get(time)[i]);
      const [inService, deadheading, charging, out] = now;
      const busy = inService + deadheading + charging;
      this.moments.push({ time, stack: [inService, inService + deadheading, busy, Math.max(out, busy)] });
    }
  }

  draw() {
    const { state } = this;
    const width = this.container.clientWidth;
    const fleet = state.day.blocks.length;
    const plot = new Plot(
      TimeScale.shared(state, width - state.gutter),
      width,
      220,
      0,
      maxOf(this.moments, m => m.stack[WAITING], fleet) * 1.06 || 1,
    );
    this.plot = plot;
    const areas = ACTIVITIES.map(([style], i) =>
      path(
        style,
        plot.stepArea(
          this.moments.map(m => [m.time, m.stack[i]]),
          state.day.to,
        ),
      ),
    ).reverse();
    this.highlight = svg('g');
    setChildren(
      this.container,
      plot.draw(
        `Buses in service; at most ${maxOf(this.moments, m => m.stack[IN_SERVICE])} carry passengers at once`,
        v => number(v),
        [areas, path('limit', plot.level(fleet)), this.highlight],
      ),
    );
    this.blockChosen();
  }

  blockChosen() {
    const { block, day } = this.state;
    const { time, bottom } = this.plot;
    const bar = step => {
      const [x, width] = time.span(step);
      return rectPath(x, bottom - 9, width, 6);
    };
    setChildren(
      this.highlight,
      block &&
        path(
          'chosen-band',
          block.steps
            .filter(s => s.kind === TRIP && time.shows(s))
            .map(bar)
            .join(''),
        ),
    );
    setChildren(
      find('#fleet .legend'),
      ACTIVITIES.map(([style, name]) => legendKey(style, name)),
      legendKey('limit', `All ${plural(day.blocks.length, 'bus', 'buses')}`),
      block && legendKey('thin chosen', `Trips of block ${block.id}`),
    );
  }
}
