// The first screen: a feed comes in, and is shown as it was read.

class StartScreen {
  constructor() {
    this.calendar = new ServiceCalendar(find('#calendar'));
    const input = find('#feed-file');
    const take = file =>
      file && act(async () => app.create({ feed: await upload(file) }).finally(() => (input.value = '')));
    input.addEventListener('change', () => take(input.files[0]));
    onClick('#open-demo', () => app.create({ demo: true }));
    for (const type of ['dragover', 'dragleave', 'drop'])
      addEventListener(type, event => {
        if (!event.dataTransfer.types.includes('Files')) return;
        event.preventDefault(); // or the browser would leave the page for the file
        find('#drop').classList.toggle('over', type === 'dragover');
        if (type === 'drop' && app.screen === 'start') take(event.dataTransfer.files[0]);
      });
  }

  async show() {
    const { scenario, project } = app;
    find('#feed').hidden = !scenario;
    find('#welcome').hidden = Boolean(scenario);
    find('#drop').classList.toggle('slim', Boolean(scenario));
    find('#drop-words').textContent = scenario
      ? 'To start another scenario, drop a GTFS zip here.'
      : 'Drop your timetable here, as a GTFS zip. You get the fewest buses that can run it, their blocks and their charging.';
    find('#drop-note').textContent = `Up to ${project.max_upload_mb} MB. It is kept in the project’s folder.`;
    const use = feed => html('button', { click: () => act(() => app.create({ feed })) }, `Use ${feed}`);
    setChildren(find('#known-feeds'), !scenario && project.files.filter(name => /\.zip$/i.test(name)).map(use));
    if (!scenario) return;

    const feed = await app.readFeed();
    find('#agency').textContent = feed.agency || scenario.settings.feed[0];
    find('#feed-tiles').hidden = !feed.dates;
    const others = feed.dates?.length > 1 ? `and ${plural(feed.dates.length - 1, 'more date', 'more dates')}` : '';
    setChildren(
      find('#feed-tiles'),
      feed.dates && [
        tile('Day to plan', feed.dates[0], others || longDate(feed.dates[0])),
        tile('Trips', number(feed.trips), `${number(inUnits(1000 * feed.service_km))} ${UNITS.length} in service`),
        tile('Routes', number(feed.routes.length), plural(feed.terminals.length, 'terminal', 'terminals')),
        tile('Today’s blocks', feed.blocks ? number(feed.blocks) : 'none', 'by the feed’s block_id'),
      ],
    );
    find('#map-hint').textContent = 'Drag to move. To zoom use the buttons, two fingers, or the wheel after a click.';
    app.map.show('#start-map', feed);
    this.calendar.show(feed);
    setChildren(
      find('#feed-notices'),
      feed.notices.length ? noticeList(feed.notices) : html('p', {}, 'Nothing is amiss.'),
    );
  }
}
