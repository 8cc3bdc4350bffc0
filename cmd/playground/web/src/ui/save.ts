// Hands files to the user.

import { html } from "./dom";

export function download(name: string, content: Blob | string): void {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** An image runs no script and loads nothing, whatever its SVG says. */
export function imageOf(picture: string): HTMLImageElement {
  return html("img", { src: `data:image/svg+xml,${encodeURIComponent(picture)}` });
}

/** Twice the size suits slides and print. A phone's canvas takes no more than these. */
const pngScale = 2;
const longestSide = 16_000;
const mostPixels = 16_000_000;

export async function toPNG(picture: string): Promise<Blob> {
  const image = imageOf(picture);
  await image.decode();
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(pngScale, longestSide / Math.max(width, height), Math.sqrt(mostPixels / (width * height)));
  if (scale < 1 / 2) throw new Error("the picture is too large for a PNG that can be read; save it as SVG");
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}
