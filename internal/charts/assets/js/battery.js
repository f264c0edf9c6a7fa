// Each bus's state of charge through the day.

const TRACE_TOLERANCE = 12; // pixels within which the pointer picks a trace

class BatteryView {
  constructor(state) {
    this.state = state;
    this.container = addTooltip(find('#battery .chart'), (x, y) => {
      const near = this.nearest(x, y);
      return near && `${near.block.id}\n${percentText(near.value)} at ${clock(this.plot.time.time(x))}`;
    });
    this.container.addEventListener('click', event =>
      state.choose(this.nearest(...pointerPosition(this.container, event))?.block ?? null),
    );
  }

  draw() {
    const { state } = this;
    const width = this.container.clientWidth;
    this.blocks = state.day.blocks.filter(b => b.electric && b.steps.length);
    // A block that runs very flat must not squash the others.
    const low = Math.max(
      minOf(this.blocks, b => b.lowest, 0),
      -100,
    );
    const plot = new Plot(
      TimeScale.shared(state, width - state.gutter),
      width,
      width < NARROW_WIDTH ? 220 : 270,
      low,
      100,
    );
    this.plot = plot;
    const reserves = [...new Set(this.blocks.map(b => Math.round(percent(b, b.reserve))))];
    this.traces = svg(
      'g',
      {},
      this.blocks.map(b => path(b.faults.length ? 'trace failed' : 'trace', this.trace(b))),
    );
    this.highlight = svg('g');
    setChildren(
      this.container,
      plot.draw(`State of charge of ${plural(this.blocks.length, 'bus', 'buses')}`, percentText, [
        this.traces,
        path('limit', reserves.map(r => plot.level(r)).join('')),
        this.highlight,
      ]),
    );
    this.blockChosen();
  }

  blockChosen() {
    const { block, day } = this.state;
    const shown = this.blocks.includes(block);
    const opacity = clamp(3.2 / Math.sqrt(this.blocks.length), 0.1, 0.9);
    this.traces.setAttribute('stroke-opacity', shown ? opacity / 2 : opacity);
    setChildren(
      this.highlight,
      shown && [
        path('trace chosen', this.trace(block)),
        path(
          'trace charging',
          block.steps
            .filter(s => s.kind >= CHARGE)
            .map(s => `M${this.segment(s)}`)
            .join(''),
        ),
      ],
    );
    setChildren(
      find('#battery .legend'),
      legendKey('hairline trace', 'A bus'),
      day.hasFaults && legendKey('hairline failed', 'A bus with a fault'),
      legendKey('limit', 'Least charge allowed'),
      shown && [legendKey('thin chosen', `Block ${block.id}`), legendKey('thin area-charge', 'Its charging')],
    );
  }

  segment({ block, start, end, before, after }) {
    const point = (t, level) =>
      `${px(this.plot.time.x(t))} ${this.plot.y(Math.max(percent(block, level), this.plot.low))}`;
    return `${point(start, before)}L${point(end, after)}`;
  }

  trace(block) {
    return `M${block.steps.map(s => this.segment(s)).join('L')}`;
  }

  nearest(x, y) {
    const time = this.plot.time.time(x);
    let best = null;
    let gap = TRACE_TOLERANCE;
    for (const block of this.blocks) {
      const step = time >= block.start && block.steps.find(s => s.end >= time);
      if (!step) continue;
      const done = clamp((time - step.start) / (step.end - step.start || 1), 0, 1);
      const value = percent(block, step.before + done * (step.after - step.before));
      const away = Math.abs(this.plot.y(value) - y);
      if (away < gap) [best, gap] = [{ block, value }, away];
    }
    return best;
  }
}
