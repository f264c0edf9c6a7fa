// The Gantt chart of plugs. Plugs that no bus uses are counted, not drawn.

class PlugsView {
  constructor(state) {
    this.state = state;
    this.gantt = new GanttChart(find('#plugs .chart'), 'plug', 'Plugs', this);
  }

  newDay() {
    const { chargers } = this.state.day;
    this.plugs = chargers.flatMap(charger => {
      const used = [...new Set(charger.sessions.map(s => s.plug))].sort((a, b) => a - b);
      return used.map((plug, i) => ({
        charger,
        plug,
        first: i === 0,
        sessions: charger.sessions.filter(s => s.plug === plug).sort((a, b) => a.start - b.start),
      }));
    });
    this.unused = sum(chargers, c => c.plugs) - this.plugs.length;
    find('#plugs .chart').hidden = !this.plugs.length;
  }

  draw() {
    const { state, gantt } = this;
    const { block, day } = state;
    if (this.plugs.length) {
      const { left, right } = TimeScale.shared(state, gantt.width);
      const names = Math.min(
        maxOf(this.plugs, p => p.charger.name.length) * LETTER_WIDTH + 40,
        Math.max(gantt.width / 4, 120),
      );
      gantt.draw(this.plugs, new TimeScale(state.from, state.to, Math.max(left, names), right), 'used', state.printing);
    }
    setChildren(
      find('#plugs .legend'),
      this.plugs.length
        ? [
            legendKey('session', 'A session'),
            day.hasNight && legendKey('session night', 'At night'),
            block && legendKey('chosen', `Block ${block.id}`),
            html('span', {}, 'used: hours in the day'),
            gantt.scrollHint('plugs'),
            this.unused > 0 && html('span', {}, `Not shown: ${plural(this.unused, 'plug', 'plugs')} that no bus uses`),
          ]
        : 'No bus charges in this plan.',
    );
  }

  blockChosen() {
    this.draw();
    if (!this.plugs.length) return;
    const serves = plug => plug?.sessions.some(s => s.block === this.state.block);
    if (serves(this.plugs[this.gantt.chosenIndex])) return;
    this.gantt.mark(null);
    if (this.plugs.some(serves)) this.gantt.reveal(this.plugs.findIndex(serves));
  }

  paint(row, time, height) {
    const middle = height / 2;
    const sessions = row.sessions.filter(s => time.shows(s));
    const isChosen = s => s.block === this.state.block;
    const bars = keep =>
      sessions
        .filter(keep)
        .map(s => {
          const [x, width] = time.span(s);
          return rectPath(x, 2.5, width, height - 5);
        })
        .join('');
    const name = s => {
      const [x, width] = time.span(s);
      return (
        width > s.block.id.length * LETTER_WIDTH + 4 &&
        label(x + width / 2, middle + 3.5, s.block.id, {
          class: 'on-bar',
          style: `fill:${isChosen(s) ? '#fff' : '#10202c'}`,
        })
      );
    };
    return [
      row.first && label(7, middle + 4, shorten(row.charger.name, time.left - 34), { class: 'strong' }),
      label(time.left - 6, middle + 4, String(row.plug), { 'text-anchor': 'end' }),
      path(
        'session',
        bars(s => s.kind === CHARGE && !isChosen(s)),
      ),
      path(
        'session night',
        bars(s => s.kind === NIGHT && !isChosen(s)),
      ),
      path('session chosen', bars(isChosen)),
      sessions.map(name),
      label(this.gantt.drawnWidth - 2, middle + 4, this.hours(row), { 'text-anchor': 'end' }),
    ];
  }

  hours(row) {
    return `${number(sum(row.sessions, s => s.end - s.start) / HOUR, 1)} h`;
  }

  name(row) {
    const sessions = plural(row.sessions.length, 'session', 'sessions');
    return `${row.charger.name}, plug ${row.plug}, ${number(row.charger.kw)} kW: ${sessions}, ${this.hours(row)}`;
  }

  describe(row, time, x) {
    const session = x >= time.left && time.nearest(row.sessions, x);
    return session ? describeStep(session) : this.name(row);
  }

  pick(row, time, x) {
    this.state.choose(time.nearest(row.sessions, x)?.block ?? null);
  }

  // A key moves to a plug and chooses the first bus that charges there.
  moveTo(row) {
    this.gantt.mark(row);
    this.state.choose(row.sessions[0].block);
  }
}
