// Elements are built, never parsed from markup, so whatever users call a flight or a sector stays text.

const SVG = "http://www.w3.org/2000/svg";

/** An HTML element. Attributes: `onclick` and its like listen, and `style` is an object. */
export function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/** An SVG element, as `html` makes one. */
export function svg(tag, attributes = {}, ...children) {
  return dress(document.createElementNS(SVG, tag), attributes, children);
}

/** Replace an element's children. The keyboard's focus moves on to the child with the same `data-key`. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.dataset.key;
  element.replaceChildren(...present(children));
  if (focused) element.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  return element;
}

/** Class names, without those whose condition failed. */
export const classes = (...names) => names.filter(Boolean).join(" ");

/** A box that holds one SVG drawing at one unit to the pixel, and redraws it when its size changes. */
export function canvas(attributes, draw) {
  const element = html("div", { ...attributes, class: classes("canvas", attributes.class) });
  const redraw = () => {
    const { clientWidth: width, clientHeight: height } = element;
    if (width && height)
      fill(element, svg("svg", { viewBox: `0 0 ${width} ${height}` }, draw(width, height)));
  };
  new ResizeObserver(redraw).observe(element);
  return { element, redraw };
}

/** Lets the arrow keys, Home and End step through a list. `forward` names the keys that go to its end. */
export function stepByKeys(forward, backward, items, current, choose) {
  return (event) => {
    const list = items();
    const step = forward.includes(event.key) - backward.includes(event.key);
    const index = { Home: 0, End: list.length - 1 }[event.key] ?? (step ? current() + step : undefined);
    if (index === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (list[index]) choose(list[index]);
  };
}

function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === null || value === false) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    // A strict content security policy forbids the style attribute, but not the style object.
    else if (name === "style") Object.entries(value).forEach((entry) => element.style.setProperty(...entry));
    else element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of present(children)) element.append(child);
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);
