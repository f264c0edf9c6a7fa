// What each charger draws from the grid. The day repeats, so these charts run from 00:00 to 24:00.

const DAY = 24 * HOUR;
const MIN_CHART_WIDTH = 290; // pixels; leaves room for a label every six hours
const peakOf = charger => maxOf(charger.load, ([, kw]) => kw);

class PowerView {
  constructor(state) {
    this.state = state;
    this.container = find('#power .chart');
  }

  draw() {
    const { day } = this.state;
    const width = this.container.clientWidth;
    const gap = 16;
    const chargers = day.chargers.filter(c => c.sessions.length).sort((a, b) => peakOf(b) - peakOf(a));
    const layout = `${day.index} ${width}`;
    if (layout === this.layout) return; // zooming the other charts changes nothing here
    this.layout = layout;
    const maxColumns = chargers.length === 4 ? 2 : 3; // four charts make a square
    const columns = clamp(Math.min(Math.floor(width / MIN_CHART_WIDTH), chargers.length), 1, maxColumns);
    const chartWidth = (width - gap * (columns - 1)) / columns;
    const all = { name: 'All sites together', load: day.load, sessions: chargers.flatMap(c => c.sessions) };
    this.charts = [];
    setChildren(
      this.container,
      html(
        'div',
        { class: 'charger-loads', style: `grid-template-columns:repeat(${columns},minmax(0,1fr))` },
        chargers.length > 1 && build(this.loadChart(all, width, 170), { style: 'grid-column:1/-1' }, []),
        chargers.map(c => this.loadChart(c, chartWidth, chargers.length > 1 ? 110 : 170)),
      ),
    );
    this.blockChosen();
  }

  loadChart(charger, width, height) {
    const peak = peakOf(charger);
    const time = new TimeScale(0, DAY, 44, width - 16);
    const plot = new Plot(time, width, height, 0, Math.max(peak, charger.grid ?? 0, 1) * 1.05);
    const highlight = svg('g');
    this.charts.push({ charger, plot, highlight });
    const chart = plot.draw(
      `Power of ${charger.name}, at most ${number(peak)} kW`,
      v => number(v),
      [
        path('load', plot.stepArea(charger.load, DAY)),
        charger.grid > 0 && path('limit', plot.level(charger.grid)),
        highlight,
      ],
      this.peakPriceBands(plot),
    );
    addTooltip(chart, x => {
      const t = time.time(x);
      const at = spans => spans.findLast(([start]) => start <= t)?.[1];
      const price = at(this.state.day.prices);
      const priceText = price === undefined ? '' : `\n${`${price} ${UNITS.currency}`.trim()} for a kWh`;
      return t >= 0 && t < DAY && `${charger.name}\n${number(at(charger.load))} kW at ${clock(t)}${priceText}`;
    });
    return html(
      'div',
      { class: 'charger-load' },
      html('h3', {}, charger.name, html('span', { class: 'note' }, ` up to ${number(peak)} kW`)),
      chart,
    );
  }

  peakPriceBands({ time, top, bottom }) {
    const { prices } = this.state.day;
    const cheapest = minOf(prices, ([, price]) => price);
    const shade = ([start, price], i) =>
      price > cheapest
        ? rectPath(time.x(start), top, time.x(prices[i + 1]?.[0] ?? DAY) - time.x(start), bottom - top)
        : '';
    return path('peak-price', prices.map(shade).join(''));
  }

  blockChosen() {
    const { block, day } = this.state;
    for (const { charger, plot, highlight } of this.charts) {
      // A session that passes midnight is drawn twice, and each copy is cut off at the edge.
      const bars = charger.sessions
        .filter(s => s.block === block)
        .flatMap(s =>
          [0, DAY].map(back => {
            const start = (((s.start % DAY) + DAY) % DAY) - back;
            return rectPath(
              plot.time.x(start),
              plot.bottom - 10,
              Math.max((s.end - s.start) / plot.time.perPixel, 1.5),
              10,
            );
          }),
        );
      setChildren(highlight, path('chosen-band', bars.join('')));
    }
    setChildren(
      find('#power .legend'),
      this.charts.length
        ? [
            legendKey('load', 'Draw, kW'),
            this.charts.some(c => c.charger.grid > 0) && legendKey('limit', 'Grid connection'),
            new Set(day.prices.map(([, price]) => price)).size > 1 && legendKey('peak-price', 'Dearer hours'),
            block && legendKey('chosen', `Block ${block.id} charges`),
            this.container.scrollHeight > this.container.clientHeight && html('b', {}, 'Scroll for all sites'),
            !day.hasNight && html('span', {}, 'Refilling the buses overnight is not included.'),
          ]
        : 'No bus charges in this plan.',
    );
  }
}
