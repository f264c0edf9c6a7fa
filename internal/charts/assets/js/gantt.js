// GanttChart is a scrolling list of rows on a time axis: the frame of the charts of blocks and plugs.
// Only the rows in sight are drawn, so thousands of them stay quick.

const ROW_HEIGHT = 24; // pixels
const COMPACT_ROW_HEIGHT = 17; // the least that holds a line of text
const MAX_TALL_ROWS = 24; // more rows than this are compact, to need less scrolling
const OVERSCAN_ROWS = 10; // drawn beyond each edge, so that scrolling shows no blank rows

class GanttChart {
  // view gives name(row), paint(row, time, height), describe(row, time, x), and what a click
  // and a key do: pick(row, time, x) and moveTo(row).
  constructor(container, id, title, view) {
    Object.assign(this, { id, view, rows: [], nodes: [], chosenIndex: -1, painted: new Set(), fresh: new Set() });
    this.axis = html('div', { class: 'axis' });
    this.list = html('div', { class: 'rows', tabindex: 0, role: 'listbox', 'aria-label': title });
    this.list.addEventListener('scroll', () => this.paintVisible());
    this.list.addEventListener('keydown', event => this.onKey(event));
    this.list.addEventListener('click', event => {
      const [x, y] = pointerPosition(this.list, event);
      const row = this.rowAt(y);
      if (row) view.pick(row, this.time, x);
    });
    addTooltip(this.list, (x, y) => this.rowAt(y) && view.describe(this.rowAt(y), this.time, x));
    setChildren(container, this.axis, this.list);
  }

  get width() {
    return this.list.clientWidth;
  }

  // scrollHint tells of rows out of sight, since many systems hide the scroll bar.
  scrollHint(things) {
    return (
      this.list.scrollHeight > this.list.clientHeight &&
      html('b', {}, `Scroll for all ${number(this.rows.length)} ${things}`)
    );
  }

  rowAt(y) {
    return this.rows[Math.floor((y + this.list.scrollTop) / this.height)];
  }

  // A view may give a look: all that a row's picture depends on beside the row and the scale. While that stays the same,
  // only new rows are painted.
  draw(rows, time, heading, printing, look) {
    const drawnWidth = this.width;
    const height = rows.length <= MAX_TALL_ROWS && !printing ? ROW_HEIGHT : COMPACT_ROW_HEIGHT;
    this.setRows(rows, height);
    Object.assign(this, { rows, time, height, printing, drawnWidth });
    setChildren(
      this.axis,
      svgRoot(
        this.drawnWidth,
        18,
        '',
        time.labels(12, this.drawnWidth - heading.length * LETTER_WIDTH - 22),
        label(this.drawnWidth - 2, 12, heading, { 'text-anchor': 'end' }),
      ),
    );
    this.axis.style.width = `${this.drawnWidth}px`;
    const key = look && JSON.stringify([look, time.from, time.to, time.left, time.right, height, drawnWidth]);
    if (!key || key !== this.paintedFor) this.fresh.clear();
    this.paintedFor = key;
    this.paintVisible();
  }

  // setRows keeps the elements that there are, since a few rows change far more often than all.
  setRows(rows, height) {
    for (const node of this.nodes.splice(rows.length)) node.remove();
    rows.forEach((row, i) => {
      if (row === this.rows[i] && height === this.height) return;
      if (i === this.chosenIndex) this.mark(null);
      this.fresh.delete(i);
      this.nodes[i] ??= this.list.appendChild(html('div', { id: `${this.id}-${i}`, role: 'option' }));
      const style = `height:${height}px`;
      build(this.nodes[i], { class: row.first ? 'row first' : 'row', 'aria-label': this.view.name(row), style }, []);
    });
  }

  paintVisible() {
    const { scrollTop, clientHeight } = this.list;
    const first = this.printing ? 0 : Math.max(0, Math.floor(scrollTop / this.height) - OVERSCAN_ROWS);
    const end = this.printing ? Infinity : (scrollTop + clientHeight) / this.height + OVERSCAN_ROWS;
    for (const i of this.painted) {
      if (i >= first && i < end) continue;
      this.nodes[i]?.replaceChildren();
      this.painted.delete(i);
      this.fresh.delete(i);
    }
    for (let i = first; i < Math.min(end, this.rows.length); i++) {
      if (this.fresh.has(i)) continue;
      this.painted.add(i);
      this.fresh.add(i);
      setChildren(
        this.nodes[i],
        svgRoot(
          this.drawnWidth,
          this.height,
          '',
          this.time.grid(0, this.height),
          this.view.paint(this.rows[i], this.time, this.height),
        ),
      );
    }
  }

  // mark highlights a row and scrolls the list, but not the page, to it.
  mark(row) {
    const index = this.rows.indexOf(row);
    if (index === this.chosenIndex) return;
    this.nodes[this.chosenIndex]?.removeAttribute('aria-selected');
    this.list.removeAttribute('aria-activedescendant');
    this.chosenIndex = index;
    if (index < 0) return;
    this.nodes[index].setAttribute('aria-selected', true);
    this.list.setAttribute('aria-activedescendant', this.nodes[index].id);
    this.reveal(index);
  }

  reveal(index) {
    const top = index * this.height;
    this.list.scrollTop = clamp(this.list.scrollTop, top + 2 * this.height - this.list.clientHeight, top - this.height);
    this.paintVisible();
  }

  onKey(event) {
    const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: 20, PageUp: -20, Home: -Infinity, End: Infinity };
    if (!(event.key in moves) || !this.rows.length) return;
    event.preventDefault();
    this.view.moveTo(this.rows[clamp(this.chosenIndex + moves[event.key], 0, this.rows.length - 1)]);
  }
}
