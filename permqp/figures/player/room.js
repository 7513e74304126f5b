// How much of the screen the player takes: all that is left below its top edge, or all of it when presenting.
// A lesson's words must be presented too, so there the whole page is marked, and styles itself.

const PAGE_MARK = "pq-presenting-page";
const LEAST_HEIGHT = 440;

function topOnPage(element) {
  let top = element.getBoundingClientRect().top;
  for (let parent = element.parentElement; parent; parent = parent.parentElement) top += parent.scrollTop;
  return top;
}

// The mark outlives the player, which is replaced at each step. So the ways out must work between two players too.
function markPage() {
  const marked = new AbortController();
  const unmark = () => {
    marked.abort();
    document.documentElement.classList.remove(PAGE_MARK);
    if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
    window.dispatchEvent(new Event("resize")); // any player measures itself again
  };
  const options = { signal: marked.signal, capture: true };
  document.addEventListener("keydown", (event) => event.key === "Escape" && unmark(), options);
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || unmark(), options);
  document.documentElement.classList.add(PAGE_MARK);
}

// `around` is an element whose size changes when something above the player does.
export function createRoom(root, { around, onChange, signal }) {
  let fillsScreen = false;
  let measured = null;
  const page = document.documentElement;
  const isInLesson = () => root.matches(".pq-brief");
  const presenting = () => fillsScreen || (isInLesson() && page.classList.contains(PAGE_MARK));

  function magnification() {
    if (fillsScreen) return 1.15;
    if (isInLesson()) return 1.35; // a lesson's picture has less in it
    return 1;
  }

  function measure() {
    const width = root.clientWidth;
    const top = topOnPage(root);
    const left = Math.floor(window.innerHeight - top - 6);
    const height = fillsScreen ? window.innerHeight : Math.max(LEAST_HEIGHT, Math.min(left, Math.max(width, 660)));
    const unit = Math.max(0.88, Math.min(width / 930, height / 650) * magnification());
    const now = `${width} ${height} ${presenting()} ${getComputedStyle(root).color}`;
    if (now === measured) return;
    measured = now;
    root.style.setProperty("--height", `${height}px`);
    root.style.setProperty("--unit", unit.toFixed(2));
    onChange();
  }

  // A popover lies over the whole page whatever holds it, so this works even where full screen is refused.
  function fillScreen(wanted) {
    fillsScreen = wanted;
    root.classList.toggle("pq-presenting", wanted);
    root.popover = wanted ? "manual" : null;
    if (wanted) root.showPopover();
  }

  function present(wanted) {
    if (wanted === presenting()) return;
    if (!isInLesson()) fillScreen(wanted);
    else if (wanted) markPage();
    else page.classList.remove(PAGE_MARK);
    if (wanted) page.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
    root.focus({ preventScroll: true });
    measure();
  }

  // A page that is full screen lies over popovers that were shown before it.
  function onFullScreen() {
    if (!document.fullscreenElement) return present(false);
    if (!fillsScreen) return;
    root.hidePopover();
    root.showPopover();
    root.focus({ preventScroll: true });
  }

  const resizing = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || measure()));
  for (const element of [root, around ?? root]) resizing.observe(element);
  window.addEventListener("resize", measure, { signal });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", measure, { signal });
  document.addEventListener("fullscreenchange", onFullScreen, { signal });
  signal.addEventListener("abort", () => {
    resizing.disconnect();
    if (fillsScreen && document.fullscreenElement) document.exitFullscreen().catch(() => {});
  });
  return { measure, present, presenting, fillsScreen: () => fillsScreen };
}
