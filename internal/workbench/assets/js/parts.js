// Small pieces that several screens use.

const alertBox = (...children) => html('p', { class: 'alert' }, children);
const tag = (style, text) => html('span', { class: `tag ${style}` }, text);
const tile = (name, value, note) =>
  html('div', {}, html('dt', {}, name), html('dd', {}, html('b', {}, value)), html('dd', { class: 'note' }, note));
const option = (value, text = value) => html('option', { value }, text);
const asDate = text => new Date(`${text}T00:00:00Z`);
const longDate = text => asDate(text).toLocaleDateString('en-GB', { dateStyle: 'full', timeZone: 'UTC' });
const signed = n => (n > 0 ? '+' : '−') + number(Math.abs(n), Math.abs(n) < 9.95 && n % 1 ? 1 : 0);

function noticeList(notices) {
  const order = ['error', 'warning', 'info'];
  const item = n =>
    html(
      'li',
      {},
      tag(n.severity, n.severity === 'info' ? 'note' : n.severity),
      html(
        'span',
        {},
        withSettings(sentence(n.message)),
        n.more > 0 && ` There ${n.more === 1 ? 'is' : 'are'} ${number(n.more)} more like it.`,
        html(
          'span',
          { class: 'note' },
          withSettings([whereOf(n), n.remedy && sentence(n.remedy)].filter(Boolean).join(' · ')),
        ),
      ),
    );
  const sorted = [...notices].sort((a, b) => order.indexOf(a.severity) - order.indexOf(b.severity));
  return html('ul', { class: 'notices' }, sorted.map(item));
}

// uploadButton hands the name of an uploaded file to use.
function uploadButton(text, what, use) {
  const input = html('input', { type: 'file', class: 'visually-hidden', 'aria-label': `Upload ${what}` });
  input.addEventListener('change', () => {
    const [file] = input.files;
    if (file) act(async () => use(await upload(file))).then(() => (input.value = ''));
  });
  return html('label', { class: 'button' }, text, input);
}

// Results is a scenario's outputs, as files.
class Results {
  static async of(name) {
    return Object.assign(new Results(), await get(scenarioPath(name, '/outputs')), { name });
  }

  file(name) {
    return this.files.find(f => f.name === name);
  }
  link(name) {
    return `/api/${filePath(this.folder, name)}`;
  }
  async read(name) {
    return this.file(name) ? get(filePath(this.folder, name)) : null;
  }
}

const OUTDATED = 'Settings or tables have changed since this plan was made.';
