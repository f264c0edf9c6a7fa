// Panning and zooming the map.

const ZOOM_STEP = 1.6; // for a key or a button: three steps make about four times the scale
const PAN_STEP = 60; // pixels for an arrow key

// enablePanZoom turns dragging, pinching, the wheel and keys into map.move(dx, dy) and map.zoom(factor, x, y).
function enablePanZoom(container, surface, map) {
  const pointers = new Map();
  const gesture = () => {
    const [a, b = a] = pointers.values();
    return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
  };
  surface.addEventListener('pointerdown', event => {
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointerPosition(surface, event));
  });
  surface.addEventListener('pointermove', event => {
    if (!pointers.has(event.pointerId)) return;
    const before = gesture();
    pointers.set(event.pointerId, pointerPosition(surface, event));
    const after = gesture();
    map.move(after.x - before.x, after.y - before.y);
    if (before.spread > 0 && after.spread > 0) map.zoom(after.spread / before.spread, after.x, after.y);
  });
  surface.addEventListener('lostpointercapture', event => pointers.delete(event.pointerId));
  surface.addEventListener('dblclick', event => map.zoom(2, ...pointerPosition(surface, event)));

  // The wheel scrolls the page past the map, unless the reader has focused the map.
  container.addEventListener(
    'wheel',
    event => {
      if (!event.ctrlKey && !container.contains(document.activeElement)) return;
      event.preventDefault();
      map.zoom(
        Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -150, 150) / 400),
        ...pointerPosition(surface, event),
      );
    },
    { passive: false },
  );

  const keys = {
    ArrowLeft: () => map.move(PAN_STEP, 0),
    ArrowRight: () => map.move(-PAN_STEP, 0),
    ArrowUp: () => map.move(0, PAN_STEP),
    ArrowDown: () => map.move(0, -PAN_STEP),
    '+': () => map.zoom(ZOOM_STEP),
    '=': () => map.zoom(ZOOM_STEP),
    '-': () => map.zoom(1 / ZOOM_STEP),
    0: () => map.fit(),
  };
  container.addEventListener('keydown', event => {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}
