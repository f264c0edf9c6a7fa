// The second screen: sites on the map, and every setting.

const MAIN_SETTINGS = [
  'battery-kwh',
  'kwh-per-km',
  'min-soc',
  'season',
  'layover',
  'practical',
  'bus-size',
  'require-night',
];
const SETTING_GROUPS = [
  'Bus',
  'Operating rules',
  'Tables',
  'Deadheads and hills',
  'Feed',
  'Solving',
  'Methods',
  'Output',
];
const NEW_CHARGER_KW = { depot: 100, elsewhere: 300 };
const GUESSED_DEPOT = 'Assumed depot'; // how its name begins; the first that is placed takes its place
const degrees = ({ lat, lon }) => ({ lat: lat.toFixed(6), lon: lon.toFixed(6) });

class SetupScreen {
  constructor() {
    const editor = (name, about) =>
      new TableEditor(name, { move: row => this.arm(name, row), ...about }, tables => this.showTables(tables));
    const busiest = () => app.feed.terminals?.[0] ?? { lat: 0, lon: 0 };
    this.editors = {
      chargers: editor('chargers', {
        title: 'Chargers',
        one: 'charger',
        note: 'A row is some equal plugs, at a stop or a depot, or at a position of their own.',
        newRow: () => this.newRow('chargers', busiest(), { terminal: busiest() }),
      }),
      depots: editor('depots', {
        title: 'Depots',
        one: 'depot',
        note: 'Blocks start and end here.',
        newRow: () => this.newRow('depots', busiest(), {}),
      }),
      tariff: editor('tariff', {
        one: 'period',
        move: null,
        note: 'Charging is moved to the cheapest times. A row without times prices all that the others leave.',
        newRow: () => ({
          price_per_kwh: app.scenario.prices.kwh,
          ...(this.editors.tariff.grid?.rows.length && { start: '22:00', end: '06:00' }),
        }),
      }),
    };
    for (const button of document.querySelectorAll('[data-tool]'))
      button.addEventListener('click', () => this.arm(this.tool === button.dataset.tool ? null : button.dataset.tool));
    addEventListener('keydown', event => event.key === 'Escape' && this.tool && this.arm(null));
    addEventListener(
      'beforeunload',
      event => Object.values(this.editors).some(e => e.unsaved) && event.preventDefault(),
    );
    this.buildForms();
  }

  buildForms() {
    const main = Form.of(...MAIN_SETTINGS);
    const groups = SETTING_GROUPS.map(title => [title, Form.ofGroup(title)]);
    const prices = app.forms.prices.map(group => [group.title, new Form(group.fields, PRICES)]);
    this.forms = [main, ...[...groups, ...prices].map(([, form]) => form)];
    this.examples = html('span', { class: 'note' });
    const section = (title, ...children) => html('details', { class: 'card' }, html('summary', {}, title), children);
    setChildren(find('#main-form'), html('h2', {}, 'The bus, and the main rules'), main.node);
    setChildren(
      find('#forms'),
      section(
        ['Prices', this.examples],
        prices.map(([title, form]) => [html('h3', {}, title), form.node]),
      ),
      groups.map(([title, form]) => section(title, form.node)),
      html('datalist', { id: 'places' }),
    );
  }

  async show() {
    for (const form of this.forms) form.show();
    this.examples.textContent = app.scenario.example_prices.replace(/:.*--prices/, '');
    await app.readFeed();
    this.showTables(await get(scenarioPath(app.scenario.name, '/tables')));
  }

  showTables(tables) {
    app.scenario = tables.scenario;
    for (const form of this.forms) form.show();
    for (const [name, editor] of Object.entries(this.editors)) editor.show(tables.grids[name]);
    const places = [...(tables.depots ?? []), ...(app.feed.terminals ?? [])];
    setChildren(
      find('#places'),
      places.map(p => option(p.id, p.name)),
    );
    setChildren(
      find('#table-notices'),
      tables.notices.length > 0 && html('div', { class: 'card' }, noticeList(tables.notices)),
    );
    if (app.screen !== 'setup') return;
    app.map.show('#setup-map', app.feed, tables, (point, near) => this.picked(point, near));
    this.arm(this.tool, this.moving);
  }

  // arm sets what the next click on the map does: place a new row of a table, or move one.
  arm(tool, moving) {
    Object.assign(this, { tool, moving });
    for (const button of document.querySelectorAll('[data-tool]'))
      button.setAttribute('aria-pressed', !moving && button.dataset.tool === tool);
    app.map.container.classList.toggle('placing', Boolean(tool));
    find('#map-hint').textContent = {
      chargers: 'Click a terminal, a depot or any other spot for the charger. Enter takes the middle, and Esc cancels.',
      depots: 'Click the depot’s gate. Enter takes the middle, and Esc cancels.',
      none: 'A new feed’s depot and chargers are guesses. Place your own, or click one to find its row.',
    }[tool ?? 'none'];
    if (moving) app.map.container.focus();
  }

  position(tool, point, { depot, terminal }) {
    const at = tool === 'chargers' && (depot ?? terminal);
    return at ? { at: at.id, lat: '', lon: '' } : { at: '', ...degrees(point) };
  }

  newRow(tool, point, near) {
    const editor = this.editors[tool];
    const id = editor.freeID(editor.about.one, `${editor.about.one}_id`);
    const position = this.position(tool, point, near);
    if (tool === 'depots') return { depot_id: id, name: titleOf(id), ...position };
    const kW = NEW_CHARGER_KW[near.depot ? 'depot' : 'elsewhere'];
    const name = (near.depot ?? near.terminal)?.name ?? titleOf(id);
    return { charger_id: id, name, power_kw: kW, plugs: 1, exists: 'no', ...position };
  }

  picked(point, near) {
    const { tool, moving } = this;
    this.arm(null);
    const { depots } = this.editors;
    const guess =
      tool === 'depots' && depots.grid?.rows.find(row => depots.cell(row, 'name').startsWith(GUESSED_DEPOT));
    if (guess && (moving ?? guess) === guess) depots.set(guess, { name: 'Depot', ...degrees(point) });
    else if (moving) this.editors[tool].set(moving, this.position(tool, point, near));
    else if (tool) this.editors[tool].add(this.newRow(tool, point, near));
    else if (near.depot) this.editors.depots.choose(near.depot.id);
    else if (near.charger) this.editors.chargers.choose(near.charger.id);
  }
}
