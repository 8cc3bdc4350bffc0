import { button, iconButton } from "./controls";
import { html } from "./dom";

const [least, most] = [5, 400];
export const stepFactor = 1.25;
/** A drawing that would have to be smaller to fit scrolls instead. */
const leastFit = 0.6;
const mostFit = 1.15;

/** Shows a drawing in a box, where it can be zoomed by buttons, by Ctrl and the wheel or by pinching, and dragged. */
export class Zoom {
  readonly controls: HTMLElement;
  #size = { width: 1, height: 1 };

  /** The per cent is null to fit. */
  constructor(
    private readonly box: HTMLElement,
    private readonly drawing: SVGSVGElement,
    private percent: number | null,
    private readonly onZoom: (percent: number | null) => void,
  ) {
    this.controls = html(
      "div",
      { class: "joined", role: "group", "aria-label": "Zoom" },
      iconButton("minus", "Zoom out", () => this.by(1 / stepFactor)),
      button("Fit", () => this.#set(this.percent === null ? Math.max(least, Math.floor(100 * this.#fit())) : null)),
      iconButton("plus", "Zoom in", () => this.by(stepFactor)),
    );
    new ResizeObserver(() => this.apply()).observe(box);
    box.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    box.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1) box.scrollBy(-event.movementX, -event.movementY);
    });
    this.#watchPinches();
  }

  resize(width: number, height: number): void {
    this.#size = { width, height };
    this.drawing.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.apply();
  }

  /** Keeps the middle of the box where it is. */
  by(factor: number): void {
    const { box } = this;
    const across = (box.scrollLeft + box.clientWidth / 2) / box.scrollWidth;
    const down = (box.scrollTop + box.clientHeight / 2) / box.scrollHeight;
    const round = factor > 1 ? Math.ceil : Math.floor;
    this.#set(Math.min(most, Math.max(least, round(100 * this.#scale() * factor))));
    box.scrollTo(across * box.scrollWidth - box.clientWidth / 2, down * box.scrollHeight - box.clientHeight / 2);
  }

  #fit(): number {
    // With the outer size, a scroll bar that comes or goes does not change the answer.
    const border = 4;
    const { offsetWidth, offsetHeight } = this.box;
    return Math.min((offsetWidth - border) / this.#size.width, (offsetHeight - border) / this.#size.height, mostFit);
  }

  #scale(): number {
    return this.percent === null ? Math.max(leastFit, this.#fit()) : this.percent / 100;
  }

  #set(percent: number | null): void {
    this.percent = percent;
    this.apply();
    this.onZoom(percent);
  }

  apply(): void {
    this.drawing.setAttribute("width", String(this.#size.width * this.#scale()));
    this.drawing.setAttribute("height", String(this.#size.height * this.#scale()));
  }

  /** A pinch on a touch pad comes as Ctrl and the wheel too. */
  #wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.by(Math.min(stepFactor, Math.max(1 / stepFactor, Math.exp(-event.deltaY / 100))));
  }

  #watchPinches(): void {
    let last = 0;
    const spread = ({ touches: [a, b] }: TouchEvent): number =>
      a && b ? Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) : 0;
    const move = (event: TouchEvent): void => {
      const now = spread(event);
      if (now > 0 && last > 0) {
        event.preventDefault();
        this.by(now / last);
      }
      last = now;
    };
    this.box.addEventListener("touchstart", (event) => (last = spread(event)), { passive: true });
    this.box.addEventListener("touchmove", move, { passive: false });
  }
}
