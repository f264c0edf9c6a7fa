// The feed's service by date, on which the day to plan is chosen.

const MONTHS_SHOWN = 6;
const monthOf = date => 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1;

class ServiceCalendar {
  constructor(container) {
    this.container = container;
  }

  show({ calendar, dates }) {
    const served = Object.keys(calendar ?? {}).sort();
    if (!served.length) return setChildren(this.container, html('p', {}, 'No date has any service.'));
    const [first, last] = [monthOf(served[0]), monthOf(served.at(-1))];
    Object.assign(this, { calendar, first, last, planned: new Set(dates), most: maxOf(served, d => calendar[d]) });
    const wanted = dates ? monthOf(dates[0]) : first;
    const inSight = wanted >= Math.max(this.from, first) && wanted < this.from + MONTHS_SHOWN;
    return this.draw(inSight ? this.from : wanted - 1);
  }

  draw(from) {
    const latest = Math.max(this.last - MONTHS_SHOWN + 1, this.first);
    this.from = clamp(from, this.first, latest);
    const months = Array.from({ length: Math.min(MONTHS_SHOWN, this.last - this.from + 1) }, (_, k) => this.from + k);
    const page = (text, by, atEnd) =>
      Object.assign(html('button', { click: () => this.draw(this.from + by) }, text), { disabled: atEnd });
    const all = () => act(() => app.change({ settings: { 'all-days': ['true'] } }));
    setChildren(
      this.container,
      html(
        'div',
        { class: 'months' },
        months.map(month => this.month(Math.floor(month / 12), month % 12)),
      ),
      html(
        'div',
        { class: 'heading' },
        html('button', { click: all, 'aria-pressed': 'all-days' in app.scenario.settings }, 'Plan every date'),
        latest > this.first &&
          html(
            'p',
            { class: 'actions' },
            page('Earlier', -MONTHS_SHOWN, this.from === this.first),
            page('Later', MONTHS_SHOWN, this.from === latest),
          ),
      ),
    );
  }

  month(year, month) {
    const start = new Date(Date.UTC(year, month, 1));
    const length = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
    const days = Array.from({ length }, (_, k) =>
      this.day(new Date(Date.UTC(year, month, k + 1)).toISOString().slice(0, 10)),
    );
    days[0].style.gridColumn = ((start.getUTCDay() + 6) % 7) + 1;
    return html(
      'div',
      {},
      html('h3', {}, start.toLocaleDateString('en-GB', { month: 'long', year: 'numeric', timeZone: 'UTC' })),
      html(
        'div',
        { class: 'month' },
        [...'MTWTFSS'].map(letter => html('span', { 'aria-hidden': true }, letter)),
        days,
      ),
    );
  }

  day(date) {
    const trips = this.calendar[date] ?? 0;
    const title = `${longDate(date)}: ${plural(trips, 'trip', 'trips')}`;
    const depth = (trips / this.most) ** 2;
    const button = html(
      'button',
      {
        title,
        'aria-label': title,
        'aria-pressed': this.planned.has(date),
        style: trips ? `background:hsl(208 60% ${92 - 56 * depth}%);color:${depth > 0.72 ? '#fff' : '#10202c'}` : '',
        click: () => act(() => app.change({ settings: { date: [date] } })),
      },
      String(Number(date.slice(8))),
    );
    return Object.assign(button, { disabled: !trips });
  }
}
