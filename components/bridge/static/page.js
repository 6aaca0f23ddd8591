// Small tools for the document and its canvases. Text only ever goes in as text.
export const $ = (id) => document.getElementById(id);
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Unchanged text is left alone, or screen readers would say it again.
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

export function press(group, value) {
  for (const button of group.children) button.setAttribute("aria-pressed", button.value === value);
}

export function remembered(key, value) {
  try {
    if (value !== undefined) localStorage.setItem(`bridge-${key}`, value);
    return localStorage.getItem(`bridge-${key}`);
  } catch {
    return null; // a locked-down browser keeps nothing
  }
}

// A cleared canvas that measures in CSS pixels, with the palette's colours at hand.
export function sheet(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas, style = getComputedStyle(document.documentElement);
  const across = Math.round(width * devicePixelRatio), down = Math.round(height * devicePixelRatio);
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext("2d"), rem = parseFloat(style.fontSize);
  const colour = (name) => style.getPropertyValue(`--${name}`);
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  Object.assign(pen, { font: `${0.95 * rem}px ${style.fontFamily}`, textBaseline: "middle", lineJoin: "round" });

  // A point that is null lifts the pen.
  function line(points, stroke, lineWidth = 1, dashes = []) {
    pen.beginPath();
    points.forEach((point, i) => point && (points[i - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
    Object.assign(pen, { strokeStyle: stroke, lineWidth }).setLineDash(dashes);
    pen.stroke();
    pen.setLineDash([]);
  }
  function text(words, x, y, name = "muted", textAlign = "left") {
    Object.assign(pen, { fillStyle: colour(name), textAlign }).fillText(words, x, y);
  }
  function box(x, y, w, h, fillStyle) {
    Object.assign(pen, { fillStyle }).fillRect(x, y, w, h);
  }
  return { pen, width, height, rem, colour, line, text, box };
}
