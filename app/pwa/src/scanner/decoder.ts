/** A worker that finds the code in a camera frame, so that the screen never waits for it. */

import { prepareZXingModule, type ReaderOptions, readBarcodes } from "zxing-wasm/reader";
import type { Job } from "./job";

declare const self: DedicatedWorkerGlobalScope;

// Tags, licences, and what other systems print on their badges.
const FORMATS: ReaderOptions["formats"] = ["QRCode", "PDF417", "DataMatrix", "Aztec", "Code128", "Code39", "Codabar"];
const THOROUGH: ReaderOptions = { formats: FORMATS, maxNumberOfSymbols: 1, textMode: "Plain" };
const GLANCE: ReaderOptions = { ...THOROUGH, formats: ["QRCode"], tryInvert: false, tryDownscale: false };

// By default the library fetches its wasm from a CDN.
prepareZXingModule({ overrides: { locateFile: (name: string) => name }, fireImmediately: true });

self.onmessage = async ({ data }: MessageEvent<Job>) => {
  try {
    const found = await readBarcodes(data.pixels, data.glance ? GLANCE : THOROUGH);
    self.postMessage({ text: found[0]?.text });
  } catch {
    self.postMessage({ failed: true });
  }
};
