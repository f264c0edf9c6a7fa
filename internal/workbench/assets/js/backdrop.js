// Backdrop draws a map's streets and routes as a bitmap. A city's streets take too long to be drawn for every frame, so
// while the map moves the bitmap is only shifted, and it is drawn anew once the map rests.

const REST_DELAY = 140; // milliseconds
const BACKDROP_MARGIN = 200; // pixels drawn beyond each edge

class Backdrop {
  constructor(map) {
    Object.assign(this, { map, node: html('canvas', { class: 'backdrop' }), layers: {} });
  }

  // set takes the layers that come under a name, each with shapes, a colour and a width. Names are drawn in order.
  set(name, layers) {
    const project = shape => Float32Array.from(shape.flatMap(this.map.project));
    this.layers[name] = layers.map(layer => ({ ...layer, shapes: layer.shapes.map(project) }));
    this.drawn = null;
  }

  follow() {
    const { x, y, scale, width } = this.map;
    clearTimeout(this.timer);
    if (this.drawn?.width !== width) return this.draw();
    const by = scale / this.drawn.scale;
    const [left, top] = [x - by * (this.drawn.x + BACKDROP_MARGIN), y - by * (this.drawn.y + BACKDROP_MARGIN)];
    this.node.style.transform = `translate(${left}px, ${top}px) scale(${by})`;
    if (by !== 1 || x !== this.drawn.x || y !== this.drawn.y) this.timer = setTimeout(() => this.draw(), REST_DELAY);
  }

  draw() {
    const { node, map } = this;
    const [width, height] = [map.width, map.height].map(n => n + 2 * BACKDROP_MARGIN);
    Object.assign(node, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    node.style.width = `${width}px`;
    const pen = Object.assign(node.getContext('2d'), { lineJoin: 'round' });
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const layer of Object.keys(this.layers)
      .sort()
      .flatMap(name => this.layers[name])) {
      Object.assign(pen, { strokeStyle: layer.colour, lineWidth: layer.width });
      for (const shape of layer.shapes) this.stroke(pen, shape, width, height);
    }
    this.drawn = { x: map.x, y: map.y, scale: map.scale, width: map.width };
    this.follow();
  }

  // stroke passes over a shape that lies wholly beyond one edge.
  stroke(pen, shape, width, height) {
    const { x, y, scale } = this.map;
    let beyond = 15;
    pen.beginPath();
    for (let i = 0; i < shape.length; i += 2) {
      const across = x + BACKDROP_MARGIN + shape[i] * scale;
      const down = y + BACKDROP_MARGIN + shape[i + 1] * scale;
      beyond &= (across < 0) | ((across > width) << 1) | ((down < 0) << 2) | ((down > height) << 3);
      pen.lineTo(across, down);
    }
    if (!beyond) pen.stroke();
  }
}
