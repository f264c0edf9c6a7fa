// The last screen: scenarios side by side, the studies, and the files.

const STUDIES = [
  {
    command: 'audit',
    title: 'Would today’s blocks work?',
    note: 'Fits charging around the feed’s own blocks, or those of a table, without moving a trip.',
    form: () => Form.of('blocks'),
    file: 'audit/audit.json',
    report: 'audit/report.html',
    answer: audit => audit.summary,
  },
  {
    command: 'stress',
    title: 'Does it hold on a bad day?',
    note: 'Replays the plan on many days with delays and higher consumption.',
    form: () => Form.ofGroup('Stress test'),
    file: 'stress.json',
    report: 'report.html',
    needsPlan: true,
    answer: s =>
      `Over ${plural(s.days, 'day', 'days')}, ${number(s.late_starts_percent, 1)}% of trips start late. ` +
      `On average ${number(s.flat_buses_per_day, 1)} buses a day fall below their lowest charge allowed.`,
  },
  {
    command: 'design',
    title: 'What should we buy?',
    note: 'Chooses batteries and chargers at the least yearly cost, within the scenario’s time limit.',
    form: () => Form.ofGroup('Design'),
    file: 'design/design.json',
    report: 'design/report.html',
    answer: d =>
      `The cheapest design found costs ${number(d.annual_cost)} ${d.currency} a year: ${d.equipment}.` +
      (d.example_prices ? ' It rests on example prices.' : ''),
  },
];

class StudyCard {
  constructor(study) {
    Object.assign(this, { study, form: study.form(), status: html('div', { class: 'stack flush' }) });
    this.node = html(
      'section',
      { class: 'card', id: study.command },
      html('h2', {}, study.title),
      html('p', { class: 'note' }, study.note),
      html('details', {}, html('summary', {}, 'Settings'), this.form.node),
      this.status,
    );
  }

  async show(results) {
    this.form.show();
    Object.assign(this, { results, answer: await results.read(this.study.file) });
  }

  showJob() {
    const { study, results, answer } = this;
    const job = app.jobs.latest(study.command);
    const active = job && isActive(job);
    const best = job?.progress?.at(-1)?.annual_cost;
    const button = (text, work, disabled) =>
      Object.assign(html('button', { click: () => act(work) }, text), { disabled });
    const adopt = () => app.create({ copy: results.name, design: true, name: app.freeName('design') }, 'setup');
    const written = results.file(study.file)?.written;
    redraw(this.status, [results.name, results.files.length, written, job?.state, job?.stopping, best], () => [
      !active && answer && html('p', {}, study.answer(answer)),
      active && best > 0 && html('p', {}, `The best so far costs ${number(best)} a year.`),
      job?.state === 'failed' && html('p', { class: 'note fault' }, job.error),
      html(
        'p',
        { class: 'actions' },
        active
          ? [jobTag(job), button('Stop', () => app.jobs.cancel(job), false)]
          : button(
              `Run ${study.command}`,
              () => app.jobs.start(study.command),
              study.needsPlan && !results.file('summary.json'),
            ),
        !active &&
          answer && [
            html('a', { class: 'button', href: results.link(study.report), target: '_blank' }, 'Report'),
            study.command === 'design' && button('Make it a scenario', adopt, false),
          ],
      ),
      !active && written && html('p', { class: 'note' }, `Run on ${new Date(written).toLocaleString('en-GB')}.`),
    ]);
  }
}

const sizeText = bytes => (bytes < 1e6 ? `${number(Math.ceil(bytes / 1e3))} kB` : `${number(bytes / 1e6, 1)} MB`);

class DecideScreen {
  constructor() {
    this.cards = STUDIES.map(study => new StudyCard(study));
    setChildren(
      find('#studies'),
      this.cards.map(card => card.node),
    );
    onClick('#copy', async () => {
      await app.create({ copy: app.scenario.name, name: find('#copy-name').value || app.freeName('copy') }, 'setup');
      find('#copy-name').value = '';
    });
    onClick('#remove', async () => {
      const { name, revision } = app.scenario;
      if (
        !confirm(`Remove the scenario ${name}? Its file becomes ${name}.toml.removed, and its tables and outputs stay.`)
      )
        return;
      await api('DELETE', scenarioPath(name), { revision });
      await app.reload();
    });
  }

  async show() {
    const column = async name => {
      const scenario = await get(scenarioPath(name));
      const results = await Results.of(name).catch(() => Object.assign(new Results(), { name, files: [] }));
      return { scenario, results, summary: await results.read('summary.json') };
    };
    const columns = await Promise.all(app.scenarioNames().map(column));
    const current = columns.find(c => c.scenario.name === app.scenario.name);
    await Promise.all(this.cards.map(card => card.show(current.results)));
    Object.assign(this, { columns, current, version: (this.version ?? 0) + 1 });
    const examples = columns.map(c => c.summary?.economics?.example_prices).find(Boolean);
    find('#comparison-note').textContent = [
      columns.length > 1 && 'Coloured figures are changes from the first plan.',
      current.summary?.today && 'Today is the feed’s own blocks, with the same depots and deadheads, and no charging.',
      examples?.replace('with --prices', 'under Set up'),
    ]
      .filter(Boolean)
      .join(' ');
    this.showDownloads(current.results);
    this.showJobs();
  }

  showJobs() {
    if (this.current?.scenario.name !== app.scenario.name) return;
    const shown = [this.version, app.jobs.list.map(job => job.state)];
    redraw(find('#comparison'), shown, () => comparisonTable(this.columns, this.current));
    for (const card of this.cards) card.showJob();
  }

  showDownloads(results) {
    const files = results.files.filter(f => f.name !== 'edited-blocks.csv');
    const folderOf = f => f.name.split('/').slice(0, -1).join('/');
    const item = f =>
      html(
        'li',
        {},
        html(
          'a',
          { href: results.link(f.name), ...(f.name.endsWith('.html') && { target: '_blank' }) },
          f.name.split('/').at(-1),
        ),
        html('span', { class: 'note' }, ` ${sizeText(f.bytes)}`),
      );
    const list = folder => html('ul', { class: 'files' }, files.filter(f => folderOf(f) === folder).map(item));
    const all = `/api/${scenarioPath(results.name, '/outputs.zip')}`;
    const faults = results.faulty_blocks > 0;
    setChildren(
      find('#downloads'),
      files.length > 0 && [
        html(
          'div',
          { class: 'heading' },
          html('h2', {}, `The outputs of ${results.name}`),
          html('a', { class: 'button primary', href: all, id: 'download-all' }, 'Download all'),
        ),
        html(
          'p',
          { class: 'note' },
          'gtfs.zip is your feed with the new blocks. plan.xlsx has the tables, and plan.gpkg the maps.',
        ),
        results.outdated && alertBox(OUTDATED),
        results.edited &&
          alertBox(
            `These files are the last valid plan, without your edits, which ${faults ? 'break a rule' : 'are not saved as the plan yet'}. `,
            html('a', { href: results.link('edited-blocks.csv') }, 'The edited blocks'),
            ' can be audited or mended.',
          ),
        list(''),
        [...new Set(files.map(folderOf))]
          .filter(Boolean)
          .map(f => html('details', {}, html('summary', {}, f), list(f))),
      ],
    );
  }
}
