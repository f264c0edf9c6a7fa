// Each bus's state of charge through the day.

class BatteryView {
  constructor(state) {
    this.state = state;
    this.holder = explain(find('#battery .chart'), (x, y) => {
      const near = this.nearest(x, y);
      return near && `${near.block.id}\n${percentText(near.value)} at ${clock(this.plot.time.time(x))}`;
    });
    this.holder.addEventListener('click', event => state.choose(this.nearest(...spot(this.holder, event))?.block ?? null));
  }

  draw() {
    const { state } = this, width = this.holder.clientWidth;
    this.blocks = state.day.blocks.filter(b => b.electric && b.steps.length);
    // A block that runs very flat must not squash the others.
    const low = Math.max(least(this.blocks, b => b.lowest, 0), -100);
    const plot = this.plot = new Plot(TimeScale.shared(state, width - state.gutter), width, width < 520 ? 220 : 270, low, 100);
    const reserves = [...new Set(this.blocks.map(b => Math.round(percent(b, b.reserve))))];
    this.crowd = svg('g', {}, this.blocks.map(b => path(b.faults.length ? 'trace failed' : 'trace', this.trace(b))));
    this.own = svg('g');
    refill(this.holder, plot.draw(`State of charge of ${plural(this.blocks.length, 'bus', 'buses')}`, percentText,
      [this.crowd, path('limit', reserves.map(r => plot.level(r)).join('')), this.own]));
    this.chosen();
  }

  chosen() {
    const { block, day } = this.state, shown = this.blocks.includes(block);
    const faint = clamp(3.2 / Math.sqrt(this.blocks.length), 0.1, 0.9);
    this.crowd.setAttribute('stroke-opacity', shown ? faint / 2 : faint);
    refill(this.own, shown && [
      path('trace mine', this.trace(block)),
      path('trace gain', block.steps.filter(s => s.kind >= CHARGE).map(s => `M${this.segment(s)}`).join('')),
    ]);
    refill(find('#battery .legend'), key('hair trace', 'A bus'), day.hasFaults && key('hair failed', 'A bus with a fault'), key('limit', 'Least charge allowed'),
      shown && [key('thin mine', `Block ${block.id}`), key('thin area-charge', 'Its charging')]);
  }

  segment({ block, start, end, before, after }) {
    const point = (t, level) => `${px(this.plot.time.x(t))} ${this.plot.y(Math.max(percent(block, level), this.plot.low))}`;
    return `${point(start, before)}L${point(end, after)}`;
  }

  trace(block) { return `M${block.steps.map(s => this.segment(s)).join('L')}`; }

  nearest(x, y) {
    const time = this.plot.time.time(x);
    let best = null, gap = 12;
    for (const block of this.blocks) {
      const step = time >= block.start && block.steps.find(s => s.end >= time);
      if (!step) continue;
      const done = clamp((time - step.start) / (step.end - step.start || 1), 0, 1);
      const value = percent(block, step.before + done * (step.after - step.before)), away = Math.abs(this.plot.y(value) - y);
      if (away < gap) [best, gap] = [{ block, value }, away];
    }
    return best;
  }
}
