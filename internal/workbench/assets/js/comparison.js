// The table of scenarios beside today's blocks. Its figures are those of each summary.json.

const inKm = km => inUnits(1000 * km);

// A row has a title, and a figure of a day's operation, or else of a whole summary.
const comparisonRows = currency => [
  { title: 'Buses', of: o => o.buses, ofPlan: s => s.buses_to_own, strong: true },
  { title: 'No plan has fewer than', ofPlan: s => s.fleet.lower_bound, plain: true },
  { title: 'Hours away from a depot', of: o => o.hours },
  { title: 'Idle hours', of: o => o.idle_hours },
  { title: `Empty running, ${UNITS.length}`, of: o => inKm(o.deadhead_km) },
  { title: 'Changes of line', of: o => o.line_changes },
  { title: 'Short layovers', of: o => o.short_layovers },
  { title: 'Charging stops by day', of: o => o.charging_stops },
  { title: 'Cost to run a day', of: o => o.cost, strong: true },
  { title: 'Highest draw, kW', ofPlan: s => s.peak_kw },
  { title: `Investment${currency}`, ofPlan: s => s.economics?.investment },
  { title: `Cost for a year${currency}`, ofPlan: s => s.annual_cost, strong: true },
  { title: `The same on diesel${currency}`, ofPlan: s => s.economics?.diesel.annual_cost, plain: true },
  { title: 'CO₂ a year, t', ofPlan: s => s.economics?.co2_tonnes },
];

// differences names the settings in which a scenario is unlike the first. Copies of tables differ in name anyway.
function differences(scenario, first) {
  const copied = ['out', 'depots', 'chargers', 'prices', 'locks', 'tariff'];
  const text = (s, name) => (copied.includes(name) ? String(name in s.settings) : s.settings[name]?.join(', '));
  const value = name => (copied.includes(name) ? (name in scenario.settings ? 'yes' : 'none') : text(scenario, name));
  const prices = Object.entries(scenario.prices).filter(([name, price]) => price !== first.prices[name]);
  return Object.keys({ ...first.settings, ...scenario.settings })
    .filter(name => name !== 'out' && text(scenario, name) !== text(first, name))
    .map(name => `${titleOf(name)}: ${value(name) ?? 'default'}`)
    .concat(prices.map(([name, price]) => `${titleOf(name)}: ${price}`));
}

function statusOf({ scenario, results, summary }) {
  const job = app.jobs.latest('plan', scenario.name);
  const solve = html(
    'button',
    { class: 'link', click: () => act(() => app.jobs.start('plan', {}, scenario.name)) },
    'Solve',
  );
  if (job && isActive(job)) return jobTag(job);
  if (!summary) return tag(job?.state === 'failed' ? 'error' : '', ['no plan · ', solve]);
  if (results.outdated) return tag('warning', ['out of date · ', solve]);
  if (summary.night?.missing_kwh > 0) return tag('error', 'the night fails');
  if (summary.unserved.length) return tag('error', `${plural(summary.unserved.length, 'trip', 'trips')} left out`);
  return results.edited && tag('warning', 'without its edits');
}

// comparisonTable takes a column for each scenario: { scenario, results, summary }.
function comparisonTable(columns, current) {
  const planned = columns.filter(c => c.summary);
  const currencies = new Set(planned.map(c => c.summary.economics?.currency));
  const today = (current.summary ?? planned[0]?.summary)?.today;
  const style = c => (c === current && columns.length > 1 ? 'n current' : 'n');
  const row = (title, first, cell, more = '') =>
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, title),
      today && html('td', { class: 'n' }, first),
      columns.map(c => html('td', { class: `${style(c)} ${more}` }, cell(c))),
    );
  const figures = ({ title, of, ofPlan = s => of(s.proposed), strong, plain }) => {
    const shown = n => html(strong ? 'b' : 'span', {}, number(n));
    return row(title, today && of && shown(of(today)), c => {
      const n = c.summary && ofPlan(c.summary);
      if (n == null) return '–';
      const change = Math.round(n) - Math.round(ofPlan(planned[0].summary));
      const mark = html('span', { class: `note ${change > 0 ? 'more' : 'less'}` }, `${signed(change)} `);
      return [Math.abs(change) > 0 && !plain && currencies.size === 1 && mark, shown(n)];
    });
  };
  const equipment = s =>
    `${plural(
      sum(s.chargers, c => c.plugs),
      'plug',
      'plugs',
    )} at ${plural(s.chargers.length, 'charger', 'chargers')}`;
  const heading = c =>
    html(
      'th',
      { class: style(c) },
      html('a', { href: address(c.scenario.name, 'decide') }, c.scenario.name),
      statusOf(c),
    );
  const [currency] = currencies;
  return html(
    'table',
    {},
    html(
      'thead',
      {},
      html('tr', {}, html('td'), today && html('th', { class: 'n' }, 'Today’s blocks'), columns.map(heading)),
    ),
    html(
      'tbody',
      {},
      comparisonRows(currencies.size === 1 && currency ? `, ${currency}` : '').map(figures),
      currencies.size > 1 && row('Currency', '', c => c.summary?.economics?.currency),
      row('Plugs', '', c => c.summary && equipment(c.summary), 'words'),
      columns.length > 1 &&
        row('Differs in', '', c => differences(c.scenario, columns[0].scenario).join('\n'), 'words'),
      row('', '', c => c.summary && html('a', { href: c.results.link('report.html'), target: '_blank' }, 'Report')),
    ),
  );
}
