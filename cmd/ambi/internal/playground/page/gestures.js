// Dragging, the wheel with Ctrl, and pinching, on an element that scrolls.

// Zoom is given a factor, and the point of the window that is to stay in place.
export function addGestures(pane, zoom, click) {
  let grip = null;
  let dragged = false;
  let spread = 0;

  pane.addEventListener("pointerdown", (event) => {
    dragged = false;
    const onScrollbar = event.target === pane && (event.offsetX >= pane.clientWidth || event.offsetY >= pane.clientHeight);
    if (event.pointerType === "touch" || event.button !== 0 || onScrollbar) return;
    grip = { x: event.clientX, y: event.clientY, left: pane.scrollLeft, top: pane.scrollTop };
    pane.setPointerCapture(event.pointerId);
  });
  pane.addEventListener("pointermove", (event) => {
    if (!grip) return;
    const [dx, dy] = [event.clientX - grip.x, event.clientY - grip.y];
    dragged ||= Math.hypot(dx, dy) > 4;
    if (dragged) pane.scrollTo(grip.left - dx, grip.top - dy);
  });
  pane.addEventListener("lostpointercapture", () => (grip = null));
  pane.addEventListener("click", (event) => dragged || click(event));

  pane.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.4)), event);
  }, { passive: false });

  const pinch = (event) => {
    const [a, b] = event.touches;
    const before = spread;
    spread = b ? Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) : 0;
    if (!spread || !before || event.type === "touchstart") return;
    if (event.cancelable) event.preventDefault();
    zoom(spread / before, { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2 });
  };
  pane.addEventListener("touchstart", pinch, { passive: true });
  pane.addEventListener("touchmove", pinch, { passive: false });
}
