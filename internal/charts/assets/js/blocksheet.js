// The steps of the chosen block, or else the blocks with faults or the lowest charge.

// The panel is narrow and must fit beside the charts, so its lists are cut short.
const FAULTS_SHOWN = 3;
const ROUTES_SHOWN = 3;
const BLOCKS_SUGGESTED = 10;

class BlockSheetView {
  constructor(state) {
    this.state = state;
    this.panel = find('#block-sheet');
  }

  newDay() {
    this.blockChosen();
  }

  blockChosen() {
    const { block } = this.state;
    const hadFocus = this.panel.contains(document.activeElement);
    this.panel.classList.toggle('idle', !block);
    setChildren(this.panel, block ? this.sheet(block) : this.suggestions());
    this.panel.scrollTop = 0;
    if (hadFocus) this.panel.focus({ preventScroll: true });
  }

  suggestions() {
    const { state } = this;
    const blocks = [...state.day.blocks].sort(
      (a, b) => !a.faults.length - !b.faults.length || BLOCK_ORDERS.lowest(a, b),
    );
    const reason = state.day.hasFaults ? 'are in most trouble' : 'come closest to an empty battery';
    const row = b =>
      html(
        'tr',
        {},
        html(
          'th',
          { scope: 'row' },
          html('button', { class: 'link', click: () => state.choose(b) }, shorten(b.id, 100, 4)),
        ),
        html(
          'td',
          {},
          html(
            'span',
            { class: 'chips' },
            b.routes.slice(0, ROUTES_SHOWN).map(chip),
            b.routes.length > ROUTES_SHOWN && '…',
          ),
        ),
        html('td', { class: 'n' }, number(inUnits(sum(b.steps, s => s.metres)))),
        html('td', { class: b.faults.length ? 'n low' : 'n' }, b.electric ? percentText(b.lowest) : '–'),
      );
    return [
      html('h2', {}, 'Block sheet'),
      html('p', { class: 'note' }, `Choose a block to list its day. These ${reason}:`),
      html(
        'table',
        {},
        this.head('Block', 'Routes', UNITS.length, 'Lowest'),
        html('tbody', {}, blocks.slice(0, BLOCKS_SUGGESTED).map(row)),
      ),
    ];
  }

  head(...names) {
    return html(
      'thead',
      {},
      html(
        'tr',
        {},
        names.map((name, i) => html('th', { class: i < 2 ? '' : 'n' }, name)),
      ),
    );
  }

  sheet(block) {
    const fact = (name, value) => html('div', {}, html('dt', {}, name), html('dd', {}, value));
    const trips = block.steps.filter(s => s.kind === TRIP);
    const sessions = block.steps.filter(s => s.kind === CHARGE);
    const distance = steps => distanceText(sum(steps, s => s.metres));
    return [
      html(
        'div',
        { class: 'heading' },
        html('h2', {}, `Block ${block.id}`),
        html('button', { click: () => this.state.choose(null) }, 'Close'),
      ),
      html('p', { class: 'note' }, `${block.vehicle} · ${block.depot}`),
      html(
        'dl',
        { class: 'facts' },
        fact('Out', `${clock(block.start)}–${clock(block.end)}`),
        fact('Trips', number(trips.length)),
        fact('In service', distance(trips)),
        fact('Empty', distance(block.steps.filter(isEmptyRun))),
        block.electric && [
          fact('Charged by day', `${number(sum(sessions, s => s.after - s.before) / 1000)} kWh`),
          fact('Lowest', percentText(block.lowest)),
        ],
      ),
      this.faults(block),
      html(
        'table',
        {},
        this.head('Time', 'Activity', UNITS.length, 'Battery'),
        html(
          'tbody',
          {},
          block.steps.map(s => this.row(block, s)),
        ),
      ),
    ];
  }

  faults({ faults }) {
    return [
      faults.slice(0, FAULTS_SHOWN).map(f => html('p', { class: 'note fault' }, f.text)),
      faults.length > FAULTS_SHOWN &&
        html('p', { class: 'note' }, html('a', { href: '#faults' }, `All ${number(faults.length)} faults`)),
    ];
  }

  row(block, step) {
    const charging = step.kind >= CHARGE;
    const title = activity(step) + (charging ? ` ${number((step.after - step.before) / 1000, 1)} kWh` : '');
    return html(
      'tr',
      { class: charging ? 'charge' : '' },
      html('td', {}, clock(step.start), html('span', { class: 'note' }, clock(step.end))),
      html(
        'td',
        {},
        step.route
          ? [chip(step.route), ` ${locationText(step)}`, html('span', { class: 'note' }, step.trip)]
          : [title, html('span', { class: 'note' }, locationText(step))],
      ),
      html('td', { class: 'n' }, !charging && number(inUnits(step.metres), 1)),
      html(
        'td',
        { class: step.after < block.reserve ? 'n low' : 'n' },
        block.electric && percentText(percent(block, step.after)),
      ),
    );
  }
}
