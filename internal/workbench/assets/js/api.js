// Talking to the server, and telling the user what it has refused.

class Refusal extends Error {
  constructor(status, { error, notices }) {
    super(notices?.length ? notices.map(noticeText).join('\n') : error);
    this.status = status;
  }
}

// sentence leaves the name of a column or a file as it is spelled.
const sentence = text =>
  text.replace(/^\p{Ll}(?![\w-]*[_.]\w)/u, first => first.toUpperCase()) + (/[.?!]$/.test(text) ? '' : '.');
const whereOf = n => (n.file ? `${n.file}${n.line ? `, line ${n.line}` : ''}` : '');
const noticeText = n =>
  [whereOf(n) && `${whereOf(n)}:`, sentence(n.message), n.remedy && sentence(n.remedy)].filter(Boolean).join(' ');

async function api(method, address, { json, body, revision } = {}) {
  const headers = { ...(json && { 'Content-Type': 'application/json' }), ...(revision && { 'If-Match': revision }) };
  let response;
  try {
    response = await fetch(`/api/${address}`, { method, headers, body: json ? JSON.stringify(json) : body });
  } catch {
    throw new Refusal(0, { error: 'The workbench does not answer. Start turnus serve again: what was saved is kept.' });
  }
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw new Refusal(response.status, answer);
  return answer;
}

const get = address => api('GET', address);
const scenarioPath = (name, rest = '') => `scenarios/${encodeURIComponent(name)}${rest}`;
const filePath = (folder, name) => `files/${`${folder}/${name}`.split('/').map(encodeURIComponent).join('/')}`;

// upload gives the name that the file got.
async function upload(file) {
  const limit = app.project.max_upload_mb;
  if (file.size > limit * 2 ** 20)
    throw new Refusal(413, {
      error: `${file.name} is larger than the limit of ${limit} MB. Copy it into the project's folder instead.`,
    });
  const name = file.name
    .replace(/[^\p{L}\p{M}\p{N} _.()+-]/gu, '-')
    .slice(-90)
    .replace(/^[^\p{L}\p{N}]+/u, '');
  say(`Reading ${file.name}…`);
  const answer = await api('POST', `files?name=${encodeURIComponent(name)}`, { body: file });
  app.project = await get('project');
  say('');
  return answer.name;
}

function say(text, bad = false) {
  const box = find('#message');
  box.hidden = !text;
  box.classList.toggle('bad', bad);
  setChildren(box, html('span', {}, text), html('button', { click: () => say('') }, 'Close'));
}

let lastAction = Promise.resolve();
let actionsPending = 0;

// act does what the user has asked for, after all that was asked before, so that each change knows the last revision.
function act(work) {
  document.body.classList.toggle('busy', ++actionsPending > 0);
  lastAction = lastAction
    .then(work)
    .catch(async error => {
      if (!(error instanceof Refusal)) reportError(error);
      if (error.status === 412) await app.reload().catch(() => {});
      say(error.message, true);
    })
    .finally(() => document.body.classList.toggle('busy', --actionsPending > 0));
  return lastAction;
}

const onClick = (selector, work) => find(selector).addEventListener('click', () => act(work));

// isAboutInput tells a refusal that belongs beside what was typed.
const isAboutInput = error => [403, 422].includes(error.status);
