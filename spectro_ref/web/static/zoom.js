// Zoom and pan for a `.viewport` inside a region. Scale 1 fits the picture, and panning is scrolling.

const STEP = 1.4;
const LARGEST = 40;

const scaleOf = (region) => Number(region.style.getPropertyValue("--scale") || 1);

// Keeps the point under (x, y) where it is; by default, the centre.
function zoom(region, factor, x, y) {
  const viewport = region.querySelector(".viewport");
  const picture = viewport.firstElementChild;
  const frame = viewport.getBoundingClientRect();
  const before = picture.getBoundingClientRect();
  x ??= frame.x + frame.width / 2;
  y ??= frame.y + frame.height / 2;
  region.style.setProperty("--scale", Math.min(LARGEST, Math.max(1, scaleOf(region) * factor)));
  const after = picture.getBoundingClientRect();
  viewport.scrollBy(
    after.x + ((x - before.x) / before.width) * after.width - x,
    after.y + ((y - before.y) / before.height) * after.height - y,
  );
}

function enlarge(region, large) {
  region.toggleAttribute("data-large", large);
  region.style.removeProperty("--scale");
}

const COMMANDS = {
  in: (region) => zoom(region, STEP),
  out: (region) => zoom(region, 1 / STEP),
  fit: (region) => zoom(region, 0),
  large: (region) => enlarge(region, !region.hasAttribute("data-large")),
};

export function makeZoomable(region) {
  const within = (event) => event.target.closest(".viewport");
  region.addEventListener("click", (event) => {
    COMMANDS[event.target.closest("[data-view]")?.dataset.view]?.(region);
    const term = within(event) && event.target.closest(".node:has(title)");
    if (term) {
      const [label, name] = ["text", "title"].map((tag) => term.querySelector(tag).textContent);
      region.querySelector(".term").textContent = label.startsWith("#") ? `${label} is ${name}` : name;
    }
  });
  region.addEventListener("keydown", (event) => {
    if (event.key === "Escape") enlarge(region, false);
  });
  // A pinch on a touchpad arrives as Ctrl and the wheel.
  region.addEventListener("wheel", (event) => {
    if (!within(event) || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    zoom(region, Math.exp(-event.deltaY / 300), event.clientX, event.clientY);
  });
  region.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1) {
      within(event)?.scrollBy(-event.movementX, -event.movementY);
    }
  });
}
