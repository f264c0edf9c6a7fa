// Forms, made from the server's table of settings. A field is saved as soon as it is changed.

const SPELLINGS = { kwh: 'kWh', kw: 'kW', co2: 'CO₂', gga: 'GGA' };
const TITLES = { 'min-soc': 'Lowest charge', 'max-soc': 'Highest charge', 'min-charge': 'Shortest charge' };
const titleOf = name =>
  TITLES[name] ??
  name
    .split('-')
    .map((word, k) => SPELLINGS[word] ?? (k ? word : word[0].toUpperCase() + word.slice(1)))
    .join(' ');

let fieldsMade = 0;

class Field {
  // source gives read(name), a list of texts, and write(name, texts).
  constructor(about, source) {
    Object.assign(this, { about, source });
    const id = `field-${++fieldsMade}`;
    const attributes = { id, name: about.name, 'aria-describedby': `${id}-help`, change: () => this.save() };
    const choices =
      about.kind === 'switch' ? [option('true', 'on'), option('false', 'off')] : about.choices?.map(c => option(c));
    this.isList = ['switch', 'choice'].includes(about.kind);
    this.input = this.isList
      ? html('select', attributes, option('', 'default'), choices)
      : html('input', {
          ...attributes,
          placeholder: `such as ${about.example}`,
          autocomplete: 'off',
          list: `${id}-list`,
        });
    this.suggestions = html('datalist', { id: `${id}-list` });
    this.fault = html('p', { class: 'note fault', role: 'alert' });
    const uploaded = name => this.write([...(about.many ? source.read(about.name) : []), name]);
    this.node = html(
      'div',
      { class: 'field' },
      html('label', { for: id }, titleOf(about.name)),
      html(
        'div',
        { class: 'actions' },
        this.input,
        about.kind === 'file' &&
          !['out', 'write-model'].includes(about.name) &&
          uploadButton('Upload', about.name, uploaded),
      ),
      this.suggestions,
      this.fault,
      html(
        'p',
        { class: 'note', id: `${id}-help` },
        withSettings(sentence(about.help)),
        about.range && ` From ${about.range}.`,
      ),
    );
  }

  // A list is typed with commas, or with semicolons if its items have commas.
  get separator() {
    return ['route-group', 'agency'].includes(this.about.name) ? ';' : ',';
  }

  show() {
    const { about, input } = this;
    const texts = this.source.read(about.name);
    const text = texts.join(`${this.separator} `);
    if (this.isList && ![...input.options].some(o => o.value === text)) input.append(option(text));
    if (text !== this.shown) this.setFault('', (input.value = this.shown = text));
    this.node.classList.toggle('set', texts.length > 0 && !this.source.isAlwaysSet);
    const files = about.kind === 'file' ? app.project.files : [];
    setChildren(
      this.suggestions,
      [...(about.choices ?? []), ...files].map(text => option(text)),
    );
  }

  setFault(text) {
    this.fault.textContent = text;
    this.input.setAttribute('aria-invalid', Boolean(text));
  }

  save() {
    const text = (this.shown = this.input.value.trim());
    const texts = this.about.many ? text.split(this.separator).map(item => item.trim()) : [text];
    act(() => this.write(texts.filter(Boolean)));
  }

  async write(texts) {
    try {
      await this.source.write(this.about.name, texts);
      this.setFault('');
      this.show();
    } catch (error) {
      if (!isAboutInput(error)) throw error;
      this.shown = this.source.read(this.about.name).join(`${this.separator} `); // so that the typed text stays
      this.setFault(`Not saved. ${error.message.replace(/^.*?\.toml(, line \d+)?: /, '')}`);
    }
  }
}

const SETTINGS = {
  read: name => app.scenario.settings[name] ?? [],
  write: (name, texts) => app.change({ settings: { [name]: texts } }),
};

const PRICES = {
  isAlwaysSet: true,
  read: name => [app.scenario.prices[name]],
  write: (name, texts) => app.change({ prices: { [name]: texts[0] ?? '' } }),
};

class Form {
  constructor(abouts, source = SETTINGS) {
    this.fields = abouts.map(about => new Field(about, source));
    this.node = html(
      'div',
      { class: 'fields' },
      this.fields.map(f => f.node),
    );
  }

  static of(...names) {
    const all = app.forms.settings.flatMap(group => group.fields);
    return new Form(names.map(name => all.find(f => f.name === name)));
  }

  static ofGroup(title) {
    return new Form(app.forms.settings.find(group => group.title === title).fields);
  }

  show() {
    for (const field of this.fields) field.show();
  }
}

// withSettings turns the flags that a message names into links to their fields.
function withSettings(text) {
  const known = name => app.forms.settings.some(group => group.fields.some(f => f.name === name));
  return text.split(/(--[a-z][a-z-]*(?:=false)?)/).map(part => {
    const [name, off] = part.slice(2).split('=');
    if (!part.startsWith('--') || !known(name)) return part;
    return [html('button', { class: 'link', click: () => act(() => showField(name)) }, titleOf(name)), off && ' off'];
  });
}

async function showField(name) {
  const field = find(`#setup [name="${name}"]:is([id]), #studies [name="${name}"]`);
  if (!field || !app.scenario) return;
  history.pushState(null, '', address(app.scenario.name, field.closest('main').id));
  await app.reload();
  field.closest('details')?.setAttribute('open', '');
  field.scrollIntoView({ block: 'center' });
  field.focus();
}
