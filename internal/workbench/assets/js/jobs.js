// The server's queue, which is asked often while anything is in it.

const POLL_BUSY = 400; // milliseconds
const POLL_IDLE = 3000;
const isActive = job => ['queued', 'running'].includes(job.state);
const elapsed = seconds => (seconds < 120 ? `${number(seconds)} s` : `${number(seconds / 60)} min`);

class Jobs {
  list = [];

  // latest is the scenario's running job of a command, or else its last.
  latest(command, scenario = app.scenario.name) {
    const own = this.list.filter(job => job.scenario === scenario && job.command === command);
    return own.find(isActive) ?? own.at(-1);
  }

  async start(command, flags = {}, scenario = app.scenario.name) {
    this.list.push(await api('POST', 'jobs', { json: { scenario, command, flags } }));
    this.show();
    this.watch();
  }

  async cancel(job) {
    Object.assign(job, await api('DELETE', `jobs/${job.id}`));
    this.show();
  }

  watch() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.poll(), this.list.some(isActive) ? POLL_BUSY : POLL_IDLE);
  }

  async poll() {
    const [before, known] = [this.list, this.list.length];
    const now = await get('jobs').catch(() => null);
    this.unreachable = !now;
    if (now && before === this.list && known === before.length) {
      const ended = now.filter(
        job => !isActive(job) && this.begun && !before.some(j => j.id === job.id && !isActive(j)),
      );
      Object.assign(this, { list: now, begun: true });
      const failed = ended.findLast(job => job.state === 'failed');
      if (ended.length) act(() => app.reload());
      if (failed && app.screen !== 'solve') say(sentence(failed.error), true);
    }
    this.show();
    this.watch();
  }

  show() {
    const active = this.list.filter(isActive);
    const link = find('#activity');
    link.hidden = !active.length && !this.unreachable;
    link.textContent = this.unreachable ? 'The workbench does not answer' : '';
    if (active.length && !this.unreachable) {
      const [{ command, scenario, seconds }] = active;
      link.textContent = `${command}, ${elapsed(seconds)}${active.length > 1 ? `, ${active.length - 1} waiting` : ''}`;
      link.href = address(scenario, 'solve');
    }
    if (app.scenario) app.screens[app.screen]?.showJobs?.();
  }
}

function jobTag(job) {
  if (job.state === 'running') return tag('warning', job.stopping ? 'stopping' : 'running');
  if (job.state === 'done') return tag('good', job.stopping ? 'stopped early' : 'done');
  return tag(job.state === 'failed' ? 'error' : '', job.state);
}
