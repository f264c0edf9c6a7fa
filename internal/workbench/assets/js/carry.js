// The report's chart of blocks, in which trips can be picked up and carried to another row.

const EDGE_PIXELS = 24; // within which a drag scrolls the list
const CATCH_UP_DELAY = 120; // milliseconds
const VIEW_EVENTS = ['newDay', 'draw', 'blockChosen'];
const NEW_BUS = { id: '' };
const tripsOf = block => block.steps.filter(s => s.kind === TRIP);

// A fault names each trip by its route and departure too, which is what the chart shows.
const withoutTripIDs = text => text.replace(/trip "(?:[^"\\]|\\.)*" \(route /g, 'the trip (route ');

class EditBlocksView extends BlocksView {
  constructor(state) {
    super(state);
    this.editor = app.screens.edit;
    this.editor.chart = this;
    const { list } = this.gantt;
    list.addEventListener('pointerdown', event => this.press(event));
    list.addEventListener('pointermove', event => this.drag(event));
    list.addEventListener('pointerup', event => this.release(event));
    // A finger scrolls the list, unless it is put on the trip that is chosen already.
    list.addEventListener('touchstart', event => this.onChosen && event.preventDefault(), { passive: false });
    list.addEventListener('pointercancel', () => this.carry(null));
    list.addEventListener('keydown', event => this.onKey(event), { capture: true });
    list.addEventListener('blur', () => this.target && !this.pressed && this.carry(null));
  }

  // held is the chosen trip, and the later ones if they would go with it.
  held() {
    const { trip } = this.editor;
    const trips = trip ? tripsOf(trip.block) : [];
    return trips.filter((s, k) => s === trip || (this.editor.extent() !== 'trip' && k > trips.indexOf(trip)));
  }

  paint(block, time, height) {
    const outline = style =>
      path(
        style,
        this.held()
          .filter(s => time.shows(s))
          .map(s => rectPath(time.span(s)[0], 1.5, time.span(s)[1], height - 3))
          .join(''),
      );
    const [x, y] = [this.gantt.drawnWidth - 45, height / 2];
    return [
      block.locked && path('locked', rectPath(0, 0, this.gantt.drawnWidth, height)),
      super.paint(block, time, height),
      block.locked &&
        path(
          'padlock',
          `${rectPath(x, y - 1, 8, 6)}M${x + 1} ${y - 1}v-2a3 3 0 0 1 6 0v2h-1.3v-2a1.7 1.7 0 0 0-3.4 0v2z`,
        ),
      block === this.editor.trip?.block && outline('held'),
      block === this.target && block !== this.editor.trip?.block && outline('ghost'),
    ];
  }

  legend() {
    return [this.state.day.blocks.some(b => b.locked) && legendKey('locked', 'Locked'), super.legend()];
  }

  describe(block, time, x) {
    return !this.target && super.describe(block, time, x);
  }

  // repaint draws anew the rows that have, or have had, an outline.
  repaint() {
    const { gantt } = this;
    const now = [this.editor.trip?.block, this.target];
    for (const block of [...now, ...(this.outlined ?? [])]) gantt.fresh.delete(gantt.rows.indexOf(block));
    this.outlined = now;
    gantt.paintVisible();
  }

  look() {
    return [super.look(), this.editor.plan.locked];
  }

  draw() {
    super.draw();
    this.repaint();
  }

  blockChosen() {
    const { block } = this.state;
    if (this.editor.trip?.block !== block) this.editor.trip = null;
    super.blockChosen();
    this.repaint();
    this.editor.showChoice();
  }

  choose(block, trip) {
    this.editor.trip = trip;
    this.editor.outcome = null;
    this.state.choose(block);
  }

  pick() {} // the press has chosen

  moveTo(block) {
    const at = this.editor.trip?.start ?? -Infinity;
    const trips = tripsOf(block);
    this.choose(block, trips.find(s => s.end > at) ?? trips.at(-1));
  }

  // carry shows the held trips over a block, or over NEW_BUS. With null it puts them back.
  carry(target, event) {
    if (!target) this.pressed = null;
    const modifier = (event?.altKey && 'swap') || (event?.shiftKey && 'rest') || null;
    if (target === this.target && modifier === this.editor.modifier) return;
    this.target = target;
    this.editor.modifier = modifier;
    this.gantt.list.classList.toggle('carrying', Boolean(target));
    find('#new-bus').classList.toggle('over', target === NEW_BUS);
    this.repaint();
    this.editor.preview(target === this.editor.trip?.block ? null : target);
  }

  drop(target) {
    if (target && target !== this.editor.trip.block) this.editor.move(target.id);
    this.carry(null);
  }

  press(event) {
    const [x, y] = pointerPosition(this.gantt.list, event);
    const block = this.gantt.rowAt(y);
    this.onChosen = false;
    if (event.button || !block || x > this.gantt.width) return;
    const trip = x >= this.gantt.time.left && this.gantt.time.nearest(tripsOf(block), x);
    const { scrollTop } = this.gantt.list;
    this.onChosen = Boolean(trip) && trip === this.editor.trip;
    this.choose(block, trip || null);
    this.gantt.list.scrollTop = scrollTop; // the row stays under the pointer
    if (!trip) return;
    this.pressed = y;
    this.gantt.list.setPointerCapture(event.pointerId);
  }

  drag(event) {
    const { list } = this.gantt;
    const [, y] = pointerPosition(list, event);
    if (this.pressed == null || (!this.target && Math.abs(y - this.pressed) < CLICK_PIXELS)) return;
    const overNew =
      y > list.clientHeight && pointerPosition(find('#new-bus'), event)[1] < find('#new-bus').offsetHeight + 4;
    const by = y < EDGE_PIXELS ? -1 : Number(y > list.clientHeight - EDGE_PIXELS && !overNew);
    list.scrollTop += by * this.gantt.height;
    this.carry(overNew ? NEW_BUS : this.gantt.rowAt(clamp(y, 0, list.clientHeight - 1)), event);
    clearTimeout(this.scrolling);
    if (by) this.scrolling = setTimeout(() => this.drag(event), 40);
  }

  release(event) {
    if (this.target) this.carry(this.target, event);
    this.drop(this.target);
  }

  onKey(event) {
    const { rows } = this.gantt;
    const { trip } = this.editor;
    const { block } = this.state;
    const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const across = { ArrowUp: -1, ArrowDown: 1, PageUp: -20, PageDown: 20 }[event.key];
    const key = event.ctrlKey || event.metaKey ? '' : event.key.toLowerCase();
    if (this.target && across) {
      const index = clamp(rows.indexOf(this.target) + across, 0, rows.length - 1);
      this.gantt.reveal(index);
      this.carry(rows[index], { shiftKey: this.editor.modifier === 'rest', altKey: this.editor.modifier === 'swap' });
    } else if (this.target && key === 'escape') this.carry(null);
    else if (trip && key === 'n') this.drop(NEW_BUS);
    else if (trip && ['enter', ' '].includes(key)) this.target ? this.drop(this.target) : this.carry(block, event);
    else if (block && along && !this.target) {
      const trips = tripsOf(block);
      this.choose(block, trips[clamp(trips.indexOf(trip) + along, 0, trips.length - 1)]);
    } else if (block && key === 'l') this.editor.lock([block]);
    else return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

class EditSheetView extends BlockSheetView {
  faults(block) {
    return block.faults.map(f => html('p', { class: 'note fault' }, withoutTripIDs(f.text)));
  }
}

// whileInSight makes of a view one that waits until it can be seen, and until the chart of blocks has been painted.
const whileInSight = (View, selector) =>
  class {
    constructor(state) {
      Object.assign(this, { view: new View(state), due: new Set() });
      new IntersectionObserver(entries => this.ask((this.inSight = entries.at(-1).isIntersecting))).observe(
        find(selector),
      );
      for (const event of VIEW_EVENTS) this[event] = () => this.ask(this.due.add(event));
    }

    ask() {
      clearTimeout(this.timer);
      if (this.inSight) this.timer = setTimeout(() => this.catchUp(), CATCH_UP_DELAY);
    }

    catchUp() {
      for (const event of VIEW_EVENTS) if (this.due.delete(event)) this.view[event]?.();
    }
  };
