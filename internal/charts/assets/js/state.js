// What the reader has chosen: a day, a block and a stretch of time. Each view is told of a
// change through whichever it has of newDay(), draw() and blockChosen().

class State {
  constructor(plan, views) {
    Object.assign(this, { plan, block: null, printing: false });
    this.views = views.map(View => new View(this));
  }

  notify(event) {
    for (const view of this.views) view[event]?.();
  }

  // kept may give the block that stays chosen, and the from and to that stay in view.
  showDay(index, kept) {
    const day = this.plan.day(index);
    Object.assign(this, { day, block: null, from: day.from, to: day.to }, kept);
    for (const node of document.querySelectorAll('[data-day]')) node.hidden = Number(node.dataset.day) !== index;
    for (const node of document.querySelectorAll('[data-choose-day]'))
      node.setAttribute('aria-current', Number(node.dataset.chooseDay) === index);
    setOptions(find('#choose-block'), ['none', ...day.blocks.map(b => b.id)]);
    find('#choose-block').selectedIndex = day.blocks.indexOf(this.block) + 1;
    this.notify('newDay');
    this.draw();
  }

  draw() {
    const { day } = this;
    const span = this.to - this.from;
    const whole = span >= day.to - day.from;
    const list = find('#blocks .rows');
    this.gutter = list.offsetWidth - list.clientWidth; // the scroll bar, which charts without one leave free too
    Object.assign(find('#pan'), { min: day.from, max: day.to - span, value: this.from, disabled: whole });
    find('#pan').setAttribute('aria-valuetext', clock(this.from));
    this.notify('draw');
  }

  choose(block) {
    this.block = block;
    find('#choose-block').selectedIndex = this.day.blocks.indexOf(block) + 1;
    find('#announce').textContent = block ? `Block ${block.id} is shown in every view.` : '';
    this.notify('blockChosen');
  }

  chooseByID(id) {
    this.choose(this.day.blocks.find(b => b.id === id) ?? null);
  }

  showTime(from, span) {
    this.from = clamp(from, this.day.from, this.day.to - span);
    this.to = this.from + span;
    this.draw();
  }

  zoom(factor) {
    const span = clamp((this.to - this.from) / factor, HOUR, this.day.to - this.day.from);
    this.showTime((this.from + this.to - span) / 2, span);
  }

  print(printing) {
    this.printing = document.documentElement.classList.toggle('printing', printing);
    this.draw();
  }
}

// connectControls lets the page's controls and its size change a state.
function connectControls(state) {
  const on = (selector, event, act) => {
    for (const node of document.querySelectorAll(selector)) node.addEventListener(event, () => act(node));
  };
  on('#choose-block', 'change', node => state.choose(state.day.blocks[node.selectedIndex - 1] ?? null));
  on('[data-choose-day]', 'click', node => state.showDay(Number(node.dataset.chooseDay)));
  on('[data-choose-block]', 'click', node => {
    state.chooseByID(node.dataset.chooseBlock);
    find('#blocks').scrollIntoView();
  });
  on('#zoom-in', 'click', () => state.zoom(2));
  on('#zoom-out', 'click', () => state.zoom(0.5));
  on('#pan', 'input', node => state.showTime(Number(node.value), state.to - state.from));
  addEventListener('keydown', event => {
    if (event.key === 'Escape') state.choose(null);
  });
  addEventListener('beforeprint', () => state.print(true));
  addEventListener('afterprint', () => state.print(false));
  let width = find('#blocks').clientWidth;
  new ResizeObserver(() => {
    if ([width, 0].includes(find('#blocks').clientWidth)) return;
    width = find('#blocks').clientWidth;
    requestAnimationFrame(() => state.draw());
  }).observe(find('#blocks'));
}

// start brings a report to life.
function start() {
  const views = [BlocksView, BlockSheetView, BatteryView, FleetView, PlugsView, PowerView, MapView];
  const state = new State(loadPlan(JSON.parse(find('#data').textContent)), views);
  state.showDay(state.plan.first);
  connectControls(state);
  document.body.dataset.ready = 'true';
}
