// A table that is edited cell by cell. It is saved whenever the server can read it.

const COLUMN_TITLES = {
  charger_id: 'Id',
  depot_id: 'Id',
  at: 'At stop or depot',
  lat: 'Latitude',
  lon: 'Longitude',
  power_kw: 'kW a plug',
  grid_kw: 'Grid limit, kW',
  exists: 'Built (yes or no)',
  capacity: 'Room for buses',
  price_per_kwh: 'Price of a kWh',
  demand_charge_per_kw: 'Daily charge for a peak kW',
};

class TableEditor {
  // about has title, note, one (what a row is), newRow(), and move(row) if rows are on the map.
  constructor(name, about, saved) {
    Object.assign(this, { name, about, saved, unsaved: false });
    this.body = html('div', { class: 'wide short' });
    this.fault = html('div', { role: 'alert' });
    this.file = html('span', { class: 'note' });
    const use = file => app.change({ settings: { [name]: [file] } });
    setChildren(
      find(`#${name}`),
      html(
        'div',
        { class: 'heading' },
        html('div', {}, about.title && html('h2', {}, about.title), html('p', { class: 'note' }, about.note)),
        html(
          'p',
          { class: 'actions' },
          this.file,
          html('button', { click: () => this.add(about.newRow()) }, `Add a ${about.one}`),
          uploadButton('Upload a table', name, use),
        ),
      ),
      this.body,
      this.fault,
    );
  }

  // show keeps cells that are being edited, unless the table is no longer the one that they were typed into.
  show(grid) {
    const text = JSON.stringify([app.scenario.name, grid]);
    this.file.textContent = app.scenario.settings[this.name]?.[0] ?? '';
    if (text === this.known) return;
    Object.assign(this, { known: text, grid: structuredClone(grid), unsaved: false });
    setChildren(this.fault, !grid && alertBox('This table cannot be read. Mend the file, or upload another.'));
    this.draw();
  }

  cell(row, column) {
    return row[this.grid.columns.indexOf(column)];
  }

  freeID(stem, column) {
    let n = 1;
    while (this.grid?.rows.some(row => this.cell(row, column) === `${stem}-${n}`)) n++;
    return `${stem}-${n}`;
  }

  add(cells) {
    if (!this.grid) return;
    this.grid.rows.push(this.grid.columns.map(() => ''));
    this.set(this.grid.rows.at(-1), cells);
  }

  set(row, cells) {
    this.grid.columns.forEach((column, k) => (row[k] = String(cells[column] ?? row[k])));
    this.chosen = row;
    this.draw();
    this.save();
  }

  choose(id) {
    this.chosen = this.grid?.rows.find(row => this.cell(row, `${this.about.one}_id`) === id);
    this.draw();
    this.body.querySelector('.chosen input')?.focus();
  }

  draw() {
    const { columns, rows } = this.grid ?? { rows: [] };
    const titleOfColumn = column => COLUMN_TITLES[column] ?? titleOf(column.replaceAll('_', '-') || '-?');
    const input = (row, k) => {
      const node = html('input', { name: columns[k], value: row[k], 'aria-label': titleOfColumn(columns[k]) });
      if (columns[k] === 'at') node.setAttribute('list', 'places');
      node.addEventListener('change', () => this.save((row[k] = node.value.trim())));
      return html('td', { class: ['name', 'at'].includes(columns[k]) ? 'long' : '' }, node);
    };
    const remove = row => {
      rows.splice(rows.indexOf(row), 1);
      this.draw();
      this.save();
    };
    const line = row =>
      html(
        'tr',
        { class: row === this.chosen ? 'chosen' : '' },
        columns.map((_, k) => input(row, k)),
        html(
          'td',
          {},
          this.about.move && html('button', { click: () => this.about.move(row), title: 'Move it on the map' }, 'Move'),
          ' ',
          html('button', { click: () => remove(row), 'aria-label': `Remove this ${this.about.one}` }, '✕'),
        ),
      );
    const head = () =>
      html(
        'thead',
        {},
        html(
          'tr',
          {},
          columns.map(c => html('th', {}, titleOfColumn(c))),
          html('td'),
        ),
      );
    setChildren(
      this.body,
      rows.length > 0 && html('table', { class: 'cells' }, head(), html('tbody', {}, rows.map(line))),
    );
  }

  save() {
    this.unsaved = true;
    act(async () => {
      const { name, revision } = app.scenario;
      const sent = JSON.stringify(this.grid);
      try {
        const tables = await api('PUT', scenarioPath(name, `/tables/${this.name}`), { json: this.grid, revision });
        if (JSON.stringify(tables.grids[this.name]) === sent)
          this.known = JSON.stringify([name, tables.grids[this.name]]);
        this.unsaved = false;
        setChildren(this.fault);
        await this.saved(tables);
      } catch (error) {
        const discard = () => act(() => app.reload((this.known = '')));
        if (!isAboutInput(error)) {
          this.known = '';
          throw error;
        }
        setChildren(
          this.fault,
          alertBox(
            html('b', {}, 'Not saved yet. '),
            `${error.message} `,
            html('button', { click: discard }, 'Discard'),
          ),
        );
      }
    });
  }
}
