// Elements are built, never parsed from markup, so whatever users call a flight or a sector stays text.

const SVG = "http://www.w3.org/2000/svg";
const EVENTS = ["onclick", "onchange", "oninput", "onsubmit", "onkeydown"];
const HELD = new WeakSet();

/** An HTML element. Attributes: those of `EVENTS` listen, and `style` is an object. */
export function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/** An SVG element, as `html` makes one. */
export function svg(tag, attributes = {}, ...children) {
  return dress(document.createElementNS(SVG, tag), attributes, children);
}

/** Marks an element that its maker holds on to. `fill` puts it in place as it is. */
export function held(element) {
  HELD.add(element);
  return element;
}

/**
 * Give an element these children, and change only what differs. So the focus, the selection and the scroll
 * stay while the content does. An element with a `data-key` only ever stands for that key.
 */
export function fill(element, ...children) {
  const fresh = present(children).map((child) => (child instanceof Node ? child : new Text(child)));
  const spare = Map.groupBy(element.childNodes, kindOf);
  const wanted = fresh.map((node) => {
    const old = spare.get(kindOf(node))?.shift();
    return old && old !== node ? update(old, node) : node;
  });
  for (const node of [...spare.values()].flat()) node.remove();
  let next = element.firstChild;
  for (const node of wanted) {
    if (node === next) next = next.nextSibling;
    else element.insertBefore(node, next);
  }
  return element;
}

const kindOf = (node) => (HELD.has(node) ? node : `${node.nodeName} ${node.dataset?.key}`);

function update(old, fresh) {
  if (old instanceof Text) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return old;
  }
  const hasNewValue = old.getAttribute("value") !== fresh.getAttribute("value");
  // Whether a fold is open is up to the reader.
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    if (name === "style") old.style.cssText = fresh.style.cssText;
    else old.setAttribute(name, value);
  }
  for (const name of EVENTS) if (old[name] !== fresh[name]) old[name] = fresh[name];
  const { checked, value } = fresh;
  fill(old, [...fresh.childNodes]);
  // What has been typed or chosen no longer follows the attributes.
  if (old instanceof HTMLInputElement) old.checked = checked;
  const isSet = old instanceof HTMLSelectElement || (old instanceof HTMLInputElement && hasNewValue);
  if (isSet && old.value !== value) old.value = value;
  return old;
}

/** Class names, without those whose condition failed. */
export const classes = (...names) => names.filter(Boolean).join(" ");

/** A box that holds one SVG drawing at one unit to the pixel, and redraws it when its size changes. */
export function canvas(attributes, draw) {
  const element = held(html("div", { ...attributes, class: classes("canvas", attributes.class) }));
  const redraw = () => {
    const { clientWidth: width, clientHeight: height } = element;
    if (width && height)
      fill(element, svg("svg", { viewBox: `0 0 ${width} ${height}` }, draw(width, height)));
  };
  new ResizeObserver(redraw).observe(element);
  return { element, redraw };
}

/** A box that scrolls, and says so while there is more below. Call `check` after its content has changed. */
export function scroller(attributes, ...children) {
  const element = held(html("div", attributes, children));
  const check = () =>
    element.classList.toggle("has-more", element.scrollHeight - element.scrollTop - element.clientHeight > 4);
  // A fold that opens does not tell its ancestors but on the way down.
  for (const name of ["scroll", "toggle"]) element.addEventListener(name, check, { capture: true });
  new ResizeObserver(check).observe(element);
  return { element, check };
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
    if (EVENTS.includes(name)) element[name] = value;
    // A strict content security policy forbids the style attribute, but not the style object.
    else if (name === "style") Object.entries(value).forEach((entry) => element.style.setProperty(...entry));
    else element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of present(children)) element.append(child);
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);
