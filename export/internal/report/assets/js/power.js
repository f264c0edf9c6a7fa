// What each site draws from the grid. The day repeats, so these charts run from 00:00 to 24:00.

const DAY = 24 * HOUR;
const peakOf = site => most(site.load, ([, kw]) => kw);

class PowerView {
  constructor(state) {
    this.state = state;
    this.holder = find('#power .chart');
  }

  draw() {
    const { day } = this.state, width = this.holder.clientWidth, gap = 16;
    const sites = day.chargers.filter(c => c.sessions.length).sort((a, b) => peakOf(b) - peakOf(a));
    const layout = `${day.index} ${width}`;
    if (layout === this.layout) return; // zooming the other charts changes nothing here
    this.layout = layout;
    const columns = clamp(Math.min(Math.floor(width / 290), sites.length), 1, sites.length === 4 ? 2 : 3);
    const each = (width - gap * (columns - 1)) / columns;
    const all = { name: 'All sites together', load: day.load, sessions: sites.flatMap(c => c.sessions) };
    this.charts = [];
    refill(this.holder, html('div', { class: 'sites', style: `grid-template-columns:repeat(${columns},minmax(0,1fr))` },
      sites.length > 1 && build(this.site(all, width, 170), { style: 'grid-column:1/-1' }, []),
      sites.map(c => this.site(c, each, sites.length > 1 ? 110 : 170))));
    this.chosen();
  }

  site(site, width, height) {
    const peak = peakOf(site), time = new TimeScale(0, DAY, 44, width - 16);
    const plot = new Plot(time, width, height, 0, Math.max(peak, site.grid ?? 0, 1) * 1.05), own = svg('g');
    this.charts.push({ site, plot, own });
    const chart = plot.draw(`Power of ${site.name}, at most ${number(peak)} kW`, v => number(v),
      [path('load', plot.steps(site.load, DAY)), site.grid > 0 && path('limit', plot.level(site.grid)), own], this.dearHours(plot));
    explain(chart, x => {
      const t = time.time(x), at = spans => spans.findLast(([start]) => start <= t)?.[1], price = at(this.state.day.prices);
      return t >= 0 && t < DAY && `${site.name}\n${number(at(site.load))} kW at ${clock(t)}${price === undefined ? '' : `\n${price} for a kWh`}`;
    });
    return html('div', { class: 'site' }, html('h3', {}, site.name, html('span', { class: 'note' }, ` up to ${number(peak)} kW`)), chart);
  }

  dearHours({ time, top, bottom }) {
    const { prices } = this.state.day, cheapest = least(prices, ([, price]) => price);
    const shade = ([start, price], i) => price > cheapest ? box(time.x(start), top, time.x(prices[i + 1]?.[0] ?? DAY) - time.x(start), bottom - top) : '';
    return path('dear', prices.map(shade).join(''));
  }

  chosen() {
    const { block, day } = this.state;
    for (const { site, plot, own } of this.charts) {
      // A session that passes midnight is drawn twice, and each copy is cut off at the edge.
      const bars = site.sessions.filter(s => s.block === block).flatMap(s => [0, DAY].map(back => {
        const start = (s.start % DAY + DAY) % DAY - back;
        return box(plot.time.x(start), plot.bottom - 10, Math.max((s.end - s.start) / plot.time.perPixel, 1.5), 10);
      }));
      refill(own, path('mine-band', bars.join('')));
    }
    refill(find('#power .legend'), this.charts.length
      ? [key('load', 'Draw, kW'), this.charts.some(c => c.site.grid > 0) && key('limit', 'Grid connection'),
        new Set(day.prices.map(([, price]) => price)).size > 1 && key('dear', 'Dearer hours'), block && key('mine', `Block ${block.id} charges`),
        this.holder.scrollHeight > this.holder.clientHeight && html('b', {}, 'Scroll for all sites'),
        !day.hasNight && html('span', {}, 'Refilling the buses overnight is not included.')]
      : 'No bus charges in this plan.');
  }
}
