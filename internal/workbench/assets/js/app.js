// The page as a whole. Its address holds the scenario and the screen, and the server holds all the rest.

const SCREEN_TITLES = { start: 'Start', setup: 'Set up', solve: 'Solve', edit: 'Edit', decide: 'Decide' };
const FEED_SETTINGS =
  'feed date all-days from to routes agency route-types leave-out distance-unit encoding units'.split(' ');
const address = (scenario, screen) => `#${screen}/${encodeURIComponent(scenario)}`;

const app = {
  // scenarioNames has the first one first.
  scenarioNames() {
    return this.project.scenarios.toSorted((a, b) => (b === 'scenario') - (a === 'scenario') || byName(a, b));
  },

  freeName(stem) {
    let name = stem;
    for (let n = 2; this.project.scenarios.includes(name); n++) name = `${stem}-${n}`;
    return name;
  },

  // reload shows what the address names, as the server has it now.
  async reload() {
    this.project = await get('project');
    const [screen, wanted] = location.hash.slice(1).split('/');
    const names = this.scenarioNames();
    const name = names.find(n => encodeURIComponent(n) === wanted) ?? names[0];
    this.scenario = name && (await get(scenarioPath(name)));
    this.screen = name && Object.hasOwn(SCREEN_TITLES, screen) ? screen : 'start';
    await this.show();
  },

  async show() {
    const { scenario, screen, project } = this;
    const miles = scenario?.settings.units?.[0] === 'miles';
    Object.assign(UNITS, miles ? { length: 'mi', perKm: 1 / 1.609344 } : { length: 'km', perKm: 1 });
    for (const name of Object.keys(SCREEN_TITLES)) find(`#${name}`).hidden = name !== screen;
    for (const link of document.querySelectorAll('[data-screen]')) {
      if (scenario) link.href = address(scenario.name, link.dataset.screen);
      else link.removeAttribute('href');
      link.setAttribute('aria-current', link.dataset.screen === screen && 'page');
    }
    document.title = `${SCREEN_TITLES[screen]}${scenario ? ` · ${scenario.name}` : ''} · turnus`;
    find('#scenario-choice').hidden = !scenario;
    redraw(find('#scenario'), project.scenarios, () => this.scenarioNames().map(name => option(name)));
    find('#scenario').value = scenario?.name;
    setChildren(
      find('#scenario-faults'),
      scenario?.faults.map(n => alertBox(noticeText(n))),
    );
    setChildren(
      find('#footer'),
      `turnus ${project.version}. The project is the folder ${project.folder}. `,
      html('a', { href: '/api/openapi.json' }, 'API'),
    );
    if (screen !== 'setup') this.screens.setup.arm(null);
    await this.screens[screen].show();
  },

  async readFeed() {
    const { name, settings, faults } = this.scenario;
    const key = JSON.stringify([FEED_SETTINGS.map(setting => settings[setting]), faults]);
    if (key !== this.feedKey || !this.feed.dates) this.feed = await get(scenarioPath(name, '/feed'));
    this.feedKey = key;
    return this.feed;
  },

  async change(json) {
    const { name, revision } = this.scenario;
    this.scenario = await api('PATCH', scenarioPath(name), { json, revision });
    await this.show();
  },

  async create(json, screen = 'start') {
    const { name } = await api('POST', 'scenarios', { json });
    history.pushState(null, '', address(name, screen));
    await this.reload();
    scrollTo(0, 0);
  },
};

function openWorkbench() {
  setChildren(
    find('#screens'),
    Object.entries(SCREEN_TITLES).map(([name, title]) => html('a', { 'data-screen': name }, title)),
  );
  act(async () => {
    Object.assign(app, { forms: await get('settings'), jobs: new Jobs(), map: new SiteMap(), screens: {} });
    const screens = {
      start: StartScreen,
      setup: SetupScreen,
      solve: SolveScreen,
      edit: EditScreen,
      decide: DecideScreen,
    };
    for (const [name, Screen] of Object.entries(screens)) app.screens[name] = new Screen();
    find('#scenario').addEventListener('change', event => (location.hash = address(event.target.value, app.screen)));
    addEventListener('hashchange', () => act(() => app.reload(say(''))));
    document.addEventListener('visibilitychange', () => document.hidden || act(() => app.reload()));
    await app.jobs.poll();
    await app.reload();
    document.body.dataset.ready = 'true';
  });
}
