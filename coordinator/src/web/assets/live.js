// Fetches the page again and changes only what differs, so that scrolling, focus and selection stay.
"use strict";

const INTERVAL_MS = 2000;
const PATIENCE_MS = 15000;
const main = document.querySelector("main");
const pulse = document.querySelector("#pulse");

function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeName !== fresh.nodeName || old.nodeType !== Node.ELEMENT_NODE) {
    old.replaceWith(fresh);
    return;
  }
  for (const name of old.getAttributeNames()) {
    // The reader opens and closes <details>.
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  freshes.forEach((node, index) => (olds[index] ? patch(olds[index], node) : old.append(node)));
  olds.slice(freshes.length).forEach((node) => node.remove());
}

function show(live) {
  const text = live ? "live" : "not updating";
  if (pulse.textContent !== text) pulse.textContent = text;
  pulse.className = live ? "on" : "off";
}

async function refresh() {
  try {
    if (document.hidden) return;
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const response = await fetch(location.origin + main.dataset.live, { signal });
    if (response.ok) {
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      document.title = page.title;
      patch(main, page.querySelector("main"));
    }
    show(response.ok);
  } catch {
    show(false);
  } finally {
    setTimeout(refresh, INTERVAL_MS);
  }
}

show(true);
setTimeout(refresh, INTERVAL_MS);
