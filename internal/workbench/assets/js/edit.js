// The fourth screen: blocks are changed by hand, and the server judges each move.

const PREVIEW_DELAY = 90; // milliseconds for which a trip must rest over a row

class EditScreen {
  constructor() {
    onClick('#undo', () => this.send('undo'));
    onClick('#redo', () => this.send('redo'));
    onClick('#resolve', () => this.solve({ force: ['true'] }));
    onClick('#mend', () => this.solve({ 'keep-blocks': ['true'], blocks: [this.plan.table] }));
    onClick('#adopt', () => app.jobs.start('plan', { 'as-given': ['true'], blocks: [this.plan.table] }));
    find('#lock').addEventListener('click', () => this.lock([this.state.block]));
    find('#lock-shown').addEventListener('click', () => this.lock(this.chart.gantt.rows));
    find('#move').addEventListener('click', () => this.move(this.target().id));
    find('#target').addEventListener('change', () => this.preview(this.target()));
    find('#extent').addEventListener('change', () => this.chart.repaint());
    find('#filter').addEventListener('change', () => setTimeout(() => this.showChoice()));
    find('#day').addEventListener('change', () => act(() => this.show(find('#day').value)));
    addEventListener('keydown', event => {
      if (app.screen !== 'edit' || !(event.ctrlKey || event.metaKey)) return;
      const button = { z: event.shiftKey ? '#redo' : '#undo', y: '#redo' }[event.key.toLowerCase()];
      if (button) find(button).click(event.preventDefault());
    });
  }

  target() {
    return this.state.day.blocks[find('#target').selectedIndex - 1] ?? NEW_BUS;
  }

  extent() {
    return this.modifier ?? find('#extent').value;
  }

  async show(date) {
    const { name } = app.scenario;
    const results = await Results.of(name);
    const exists = Boolean(results.file('summary.json') && results.file('plan.sqlite'));
    find('#no-plan').hidden = exists;
    find('#editor').hidden = !exists || this.name !== name;
    if (!exists) return;
    let plan = await get(scenarioPath(name, '/plan'));
    date ??= this.name === name && this.plan.date;
    if (date !== plan.date && plan.dates.includes(date)) plan = await get(scenarioPath(name, `/plan?date=${date}`));
    find('#editor').hidden = false;
    const fresh = this.name !== name || this.plan.date !== plan.date;
    if (fresh || plan.revision !== this.plan.revision) this.outcome = null;
    this.name = name;
    this.take(plan, { whole: true, fresh });
  }

  // take lays the blocks that have changed over those that are known.
  take(plan, { whole, fresh } = {}) {
    const first = !this.state;
    const later = [
      whileInSight(EditSheetView, '#block-sheet'),
      whileInSight(BatteryView, '#battery'),
      whileInSight(PlugsView, '#plugs'),
    ];
    const state = (this.state ??= new State(null, [EditBlocksView, ...later]));
    const times = !fresh && state.to - state.from < state.day.to - state.day.from && { from: state.from, to: state.to };
    if (whole) state.plan = loadPlan(plan.chart);
    const day = state.plan.day(0);
    const changed = whole ? [] : (plan.chart.days[0].blocks ?? []).map(day.unpack);
    const known = new Map([...day.blocks, ...changed].map(b => [b.id, b]));
    const locked = new Set(plan.locked);
    const blocks = plan.blocks.map(id => Object.assign(known.get(id), { locked: locked.has(id) }));
    setBlocks(day, blocks);
    const trip = !fresh && this.trip?.trip;
    this.trip = blocks.find(b => b.trips.includes(trip))?.steps.find(s => s.trip === trip);
    const block = this.trip?.block ?? (!fresh && blocks.find(b => b.id === state.block?.id));
    const { list } = this.chart.gantt;
    const { scrollTop } = list;
    this.plan = plan;
    state.showDay(0, { ...times, block: block || null });
    if (first) connectControls(state);
    if (!plan.target) list.scrollTop = fresh ? 0 : scrollTop;
    setOptions(find('#target'), ['a new bus', ...plan.blocks]);
    this.showPlan();
  }

  showPlan() {
    const { edited, faulty_blocks: faulty, undo, redo, dates, date, now, saved, outdated } = this.plan;
    const [style, text] = faulty
      ? ['error', `Not valid: ${plural(faulty, 'block fails', 'blocks fail')}`]
      : [edited ? 'warning' : 'good', edited ? 'Valid, not saved as the plan' : 'Valid'];
    Object.assign(find('#validity'), { className: `tag ${style}`, textContent: text });
    Object.assign(find('#undo'), { disabled: !undo, title: undo && `Undo ${undo}` });
    Object.assign(find('#redo'), { disabled: !redo, title: redo && `Redo ${redo}` });
    find('#mend').hidden = !faulty;
    find('#day-choice').hidden = dates.length < 2;
    setChildren(
      find('#day'),
      dates.map(d => option(d, `${longDate(d).slice(0, 3)} ${d}`)),
    ).value = date;
    setChildren(find('#edit-warning'), outdated && alertBox(`${OUTDATED} Edits are judged by the earlier ones.`));
    const figure = (name, field, convert = n => n) => {
      const change = convert(now[field] - saved[field]);
      const mark =
        Math.abs(change) >= 0.05 && html('span', { class: change > 0 ? 'more' : 'less' }, ` ${signed(change)}`);
      return html('div', {}, html('dt', {}, name), html('dd', {}, number(convert(now[field])), mark));
    };
    setChildren(
      find('#figures'),
      figure('Buses', 'buses'),
      figure(`${UNITS.currency || 'Cost'} a day`, 'cost'),
      figure(`Empty ${UNITS.length}`, 'deadhead_km', km => inUnits(1000 * km)),
      figure('Idle hours', 'idle_hours'),
      figure('Line changes', 'line_changes'),
    );
    this.showChoice();
    this.showJobs();
  }

  showJobs() {
    const job = app.jobs.latest('plan');
    const active = Boolean(job && isActive(job));
    find('#resolve').disabled = find('#mend').disabled = active;
    find('#adopt').disabled = active || !this.plan?.edited || this.plan.faulty_blocks > 0;
  }

  showChoice() {
    const { trip, outcome } = this;
    const block = this.state?.block;
    find('#move').disabled = find('#target').disabled = !trip;
    Object.assign(find('#lock'), { disabled: !block, textContent: block?.locked ? 'Unlock block' : 'Lock block' });
    find('#lock-shown').textContent = this.chart.gantt.rows.every(b => b.locked)
      ? 'Unlock all shown'
      : 'Lock all shown';
    const verdict = find('#verdict');
    verdict.className = outcome ? (outcome.works ? 'good' : 'bad') : '';
    verdict.textContent =
      outcome?.text ??
      (trip ? describeStep(trip).replaceAll('\n', ' · ') : 'Drag a trip to another bus, or choose one and use Move.');
  }

  // tell words the server's verdict on a move, with what it costs.
  tell(answer, before, lead = '') {
    const change = answer.now.cost - before.cost;
    const cost =
      Math.abs(change) < 0.05
        ? 'the same'
        : `${signed(change).slice(1)} ${UNITS.currency} ${change > 0 ? 'more' : 'less'}`;
    const buses = answer.now.buses > before.buses ? ', and takes one more bus' : '';
    const text = `${lead}${withoutTripIDs(answer.verdict)}${answer.works ? ` The day costs ${cost}${buses}.` : ''}`;
    this.outcome = { text, works: answer.works };
    this.showChoice();
  }

  request(what, json) {
    const { date, revision } = this.plan;
    return api('POST', scenarioPath(this.name, `/plan/${what}?date=${date}`), { json, revision });
  }

  async send(what, json) {
    const before = this.plan.now;
    this.outcome = null;
    try {
      this.take(await this.request(what, json));
      if (this.plan.verdict) this.tell(this.plan, before);
    } catch (error) {
      if (!isAboutInput(error)) throw error;
      this.outcome = { text: error.message, works: false };
      this.showChoice();
    }
  }

  move(to) {
    const json = { trip_id: this.trip.trip, to, extent: this.extent() };
    act(() => this.send('moves', json));
  }

  preview(target) {
    clearTimeout(this.timer);
    const asked = (this.asked = {});
    if (!target || !this.trip) return this.showChoice((this.outcome = null));
    if (this.trip.block.locked || target.locked) {
      this.outcome = { text: 'A locked block cannot be changed.', works: false };
      return this.showChoice();
    }
    const json = { trip_id: this.trip.trip, to: target.id, extent: this.extent(), preview: true };
    const ask = async () => {
      const answer = asked === this.asked && (await this.request('moves', json).catch(() => null));
      if (answer && asked === this.asked) this.tell(answer, this.plan.now, 'If you move it: ');
    };
    this.timer = setTimeout(() => act(ask), PREVIEW_DELAY);
  }

  // lock passes over the blocks with faults, unless it is asked for one alone.
  lock(blocks) {
    const locked = !blocks.every(b => b.locked);
    const ids = blocks.filter(b => !locked || !b.faults.length || blocks.length === 1).map(b => b.id);
    act(async () => {
      await this.send('locks', { blocks: ids, locked });
      app.scenario = await get(scenarioPath(this.name));
    });
  }

  async solve(flags) {
    await app.jobs.start('plan', flags);
    location.hash = address(this.name, 'solve');
  }
}
