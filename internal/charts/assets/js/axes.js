// Scales and axes. The charts of the service day have the same margins, so their hours line up.

// Sizes are in pixels.
const NARROW_WIDTH = 520; // below this, as on a phone, charts have smaller margins
const MIN_TIME_TICK_GAP = 46; // a label such as 25:30, and a gap
const MIN_VALUE_TICK_GAP = 34; // three lines of text
const POINTER_TOLERANCE = 3; // a short session is narrower than a pointer can be aimed

// TimeScale maps the seconds from..to onto the pixels left..right.
class TimeScale {
  constructor(from, to, left, right) {
    Object.assign(this, { from, to, left, right });
    this.perPixel = (to - from) / (right - left);
    const every =
      [5, 10, 15, 30, 60, 120, 180, 240, 360, 720]
        .map(minutes => minutes * 60)
        .find(seconds => seconds / this.perPixel >= MIN_TIME_TICK_GAP) ?? 24 * HOUR;
    this.ticks = [];
    for (let t = Math.ceil(from / every) * every; t <= to; t += every) this.ticks.push(t);
  }

  static shared(state, width) {
    const narrow = width < NARROW_WIDTH;
    const longest = maxOf(state.day.blocks, b => b.id.length, 0);
    const left = narrow ? clamp(longest * LETTER_WIDTH + 14, 44, 70) : clamp(longest * LETTER_WIDTH + 16, 56, 130);
    return new TimeScale(state.from, state.to, left, width - (narrow ? 40 : 50));
  }

  x(time) {
    return this.left + (time - this.from) / this.perPixel;
  }
  time(x) {
    return this.from + (x - this.left) * this.perPixel;
  }
  shows(step) {
    return step.end >= this.from && step.start <= this.to;
  }

  // span gives the left edge and width of what is visible of a step, never so thin that it vanishes.
  span(step) {
    const x = Math.max(this.x(step.start), this.left);
    return [x, Math.max(Math.min(this.x(step.end), this.right) - x, 0.8)];
  }

  // nearest is the step under the pointer, if there is one.
  nearest(steps, x) {
    const time = this.time(x);
    const away = s => Math.max(s.start - time, time - s.end, 0);
    return steps.filter(s => away(s) <= POINTER_TOLERANCE * this.perPixel).sort((a, b) => away(a) - away(b))[0];
  }

  grid(top, bottom) {
    return path('grid', this.ticks.map(t => `M${px(this.x(t))} ${top}V${bottom}`).join(''));
  }
  labels(y, lastX = Infinity) {
    return this.ticks
      .filter(t => this.x(t) <= lastX)
      .map(t => label(this.x(t), y, clock(t), { 'text-anchor': 'middle' }));
  }
}

// Plot is a chart with time across and a quantity, low..high, upwards.
class Plot {
  constructor(time, width, height, low, high) {
    Object.assign(this, { time, width, height, low, top: 10, bottom: height - 20 });
    const rough = (high - low) / Math.max(2, Math.floor((this.bottom - this.top) / MIN_VALUE_TICK_GAP));
    const unit = 10 ** Math.floor(Math.log10(rough));
    this.every = Math.max(
      1,
      [1, 2, 5, 10].map(n => n * unit).find(n => n >= rough),
    );
    this.high = Math.max(high, Math.ceil(high / this.every - 0.5) * this.every);
  }

  y(value) {
    return px(this.bottom - ((value - this.low) / (this.high - this.low)) * (this.bottom - this.top));
  }
  level(value) {
    return `M${this.time.left} ${this.y(value)}H${this.time.right}`;
  }

  // draw gives the chart with its axes. Marks are cut off at the edges of the time shown.
  draw(description, format, marks, backdrop) {
    const { time } = this;
    const values = [];
    const across = time.right - time.left;
    for (let v = Math.ceil(this.low / this.every) * this.every + 0; v <= this.high; v += this.every) values.push(v);
    return svgRoot(
      this.width,
      this.height,
      description,
      backdrop,
      time.grid(this.top, this.bottom),
      path('grid', values.map(v => this.level(v)).join('')),
      values.map(v => label(time.left - 6, this.y(v) + 4, format(v), { 'text-anchor': 'end' })),
      time.labels(this.height - 5),
      svg(
        'svg',
        { x: time.left, width: across, height: this.height, viewBox: `${time.left} 0 ${across} ${this.height}` },
        marks,
      ),
    );
  }

  // stepArea is the outline of the area under [time, value] pairs, each of which holds until the next.
  stepArea(points, end) {
    let d = `M${px(this.time.x(points[0][0]))} ${this.y(0)}`;
    let last = 0;
    for (const [t, value] of points) {
      if (value !== last) d += `H${px(this.time.x(t))}V${this.y(value)}`;
      last = value;
    }
    return `${d}H${px(this.time.x(end))}V${this.y(0)}z`;
  }
}
