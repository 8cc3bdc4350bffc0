import { svg } from "./dom";

/** Strokes on a square of 16. */
const paths = {
  yes: "M3 8.5l3.5 3.5L13 4.5",
  no: "M4 4l8 8M12 4l-8 8",
  open: "M5.5 6a2.5 2.5 0 1 1 3.6 2.2c-.7.4-1.1.9-1.1 1.6M8 12.5v.1",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
  first: "M4 3.5v9M12 3.5L7 8l5 4.5",
  previous: "M10.5 3.5L5.5 8l5 4.5",
  next: "M5.5 3.5l5 4.5-5 4.5",
  last: "M12 3.5v9M4 3.5L9 8l-5 4.5",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  save: "M8 2.5v8M4.5 7.5L8 11l3.5-3.5M3 13.5h10",
  widen: "M2 8h12M5 5L2 8l3 3M11 5l3 3-3 3",
  folder: "M2 4h4l1.5 1.5H14v7.5H2z",
  copy: "M5.5 5.5h8v8h-8zM10.5 3v-.5h-8v8H3",
  link: "M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1",
  theme: "M13.5 9.5A5.8 5.8 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7z",
};

export type IconName = keyof typeof paths;

export function icon(name: IconName): SVGSVGElement {
  return svg("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: paths[name] }));
}
