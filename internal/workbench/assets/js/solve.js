// The third screen: the fleet and its bound close in on each other.

class ElapsedScale extends TimeScale {
  constructor(seconds, left, right) {
    super(0, seconds, left, right);
    const steps = [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, HOUR];
    const every = steps.find(step => step / this.perPixel >= 1.5 * MIN_TIME_TICK_GAP) ?? seconds;
    this.ticks = Array.from({ length: Math.floor(seconds / every) + 1 }, (_, k) => k * every);
  }

  labels(y) {
    return this.ticks.map(t =>
      label(this.x(t), y, t % 60 || !t ? `${t} s` : `${t / 60} min`, { 'text-anchor': 'middle' }),
    );
  }
}

class SolveScreen {
  constructor() {
    this.form = Form.of('time-limit', 'gap');
    setChildren(find('#solve-form'), this.form.node);
    onClick('#run', () => app.jobs.start('plan'));
    onClick('#run-on', () => app.jobs.start('plan', { resume: ['true'] }));
    onClick('#stop', () => app.jobs.cancel(app.jobs.latest('plan')));
  }

  async show() {
    this.form.show();
    this.results = await Results.of(app.scenario.name);
    this.summary = await this.results.read('summary.json');
    this.showJobs();
  }

  showJobs() {
    const { results, summary } = this;
    if (results?.name !== app.scenario.name) return;
    const job = app.jobs.latest('plan');
    const active = Boolean(job && isActive(job));
    const failure = job?.state === 'failed' && job.error;
    find('#headline').textContent = active ? 'Solving…' : (summary?.headline ?? 'Find the fewest buses');
    find('#limit').textContent = active ? '' : (summary?.limits.summary ?? '');
    for (const [id, shown] of Object.entries({ run: !active, stop: active, 'run-on': !active && summary }))
      find(`#${id}`).hidden = !shown;
    find('#stop').disabled = Boolean(job?.stopping);
    find('#to-edit').hidden = !summary;
    Object.assign(find('#open-report'), { hidden: !summary || active, href: results.link('report.html') });
    redraw(find('#solve-warning'), [failure, results.outdated, active], () => [
      failure && alertBox(html('b', {}, 'The last run gave no plan. '), withSettings(sentence(failure))),
      results.outdated && !active && alertBox(`${OUTDATED} Solve again to bring it up to date.`),
    ]);
    this.showProgress(job, active);
    const notices = (active || !summary ? job?.notices : summary.notices)?.filter(n => n.severity !== 'error') ?? [];
    redraw(
      find('#solve-notices'),
      notices,
      () => notices.length > 0 && [html('h2', {}, 'Notices'), noticeList(notices)],
    );
    const shown = app.jobs.list.map(j => [j.id, j.state, j.stopping]);
    redraw(find('#jobs'), shown, () =>
      html(
        'table',
        {},
        html(
          'tbody',
          {},
          app.jobs.list.toReversed().map(j => this.row(j)),
        ),
      ),
    );
  }

  row(job) {
    return html(
      'tr',
      {},
      html('td', {}, jobTag(job)),
      html('td', {}, html('code', {}, job.command_line), job.error && html('p', { class: 'note fault' }, job.error)),
      html(
        'td',
        { class: 'n' },
        isActive(job)
          ? html('button', { click: () => act(() => app.jobs.cancel(job)) }, job.state === 'queued' ? 'Cancel' : 'Stop')
          : job.started && elapsed(job.seconds),
      ),
    );
  }

  showProgress(job, active) {
    const { summary } = this;
    const day = job?.progress?.at(-1)?.day;
    const points = job?.progress?.filter(p => p.day === day) ?? [];
    const last = active || !summary ? points.at(-1) : { ...summary, buses: summary.buses_to_own, ...summary.fleet };
    find('#progress').hidden = !last && !active;
    const above = last?.buses - last?.lower_bound;
    setChildren(
      find('#progress-tiles'),
      tile('Buses', last?.buses ? number(last.buses) : '–', active ? 'in the best plan so far' : 'in the plan'),
      tile('Lower bound', last ? number(last.lower_bound) : '–', 'no plan has fewer'),
      tile(
        'Above the bound',
        last?.buses ? number(above) : '–',
        last?.buses && !above ? 'the fleet is proven' : 'at most so many could be saved',
      ),
      tile('Empty running', last?.buses ? `${number(inUnits(1000 * last.deadhead_km))} ${UNITS.length}` : '–', 'a day'),
      job &&
        tile(
          'Time',
          elapsed(job.seconds),
          job.limit_seconds > 0 && `with up to ${elapsed(job.limit_seconds)} to search`,
        ),
    );
    find('#steps').textContent = (job?.steps ?? []).map(sentence).join(' ');
    const container = find('#progress-chart');
    const planned = points.filter(p => p.buses);
    setChildren(
      container,
      points.length > 0 && this.chart(container.clientWidth, points, planned, Math.max(job.seconds, 1)),
    );
    setChildren(
      find('#progress-legend'),
      points.length > 0 && [
        legendKey('hairline chosen', 'Best fleet'),
        legendKey('proof', 'Lower bound'),
        day > 1 && `Kind of day ${day}`,
      ],
    );
  }

  chart(width, points, planned, now) {
    const bounded = points.filter(p => p.lower_bound);
    const low = Math.max(minOf(bounded.length ? bounded : points, p => p.lower_bound) - 1, 0);
    const plot = new Plot(
      new ElapsedScale(now, 44, width - 24),
      width,
      220,
      low,
      maxOf(planned, p => p.buses, low + 2) + 1,
    );
    const steps = (list, field) =>
      list.map((p, k) => `${k ? 'H' : 'M'}${px(plot.time.x(p.seconds))}${k ? 'V' : ' '}${plot.y(p[field])}`).join('') +
      (list.length ? `H${px(plot.time.x(now))}` : '');
    return plot.draw('The fleet and its bound over time', v => number(v), [
      path('closing', steps(planned, 'buses')),
      path('closing bound', steps(bounded, 'lower_bound')),
    ]);
  }
}
