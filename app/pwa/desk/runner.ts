/** The desk's end of a runner's trip: reading a hand-over by webcam or from a dropped file, and showing records. */

import { Collector, FRAME_PREFIX } from "../src/parcels/fountain";
import { asText, fromText, PREFIX } from "../src/parcels/pieces";
import { canShow, show } from "../src/parcels/showing";
import { Camera, type CameraStatus } from "../src/scanner/camera";

const STATUSES: Record<CameraStatus, string> = {
  starting: "Starting the camera…",
  live: "Hold the phone's code up to the camera.",
  denied: "The camera is blocked. Allow it in the browser's settings for this site, or use a file.",
  missing: "This computer has no camera. Use a file.",
  broken: "The camera would not start. Close other programs that use it, or use a file.",
};

export function followRunner(): void {
  const code = document.querySelector<SVGSVGElement>("svg[data-parcel]");
  const bundled = code && fromText(code.dataset.parcel as string);
  if (code && bundled && canShow(bundled)) show(code, bundled);
  const form = document.querySelector<HTMLFormElement>("form#hand-over");
  if (!form) return;
  const input = form.elements.namedItem("files") as HTMLInputElement;
  const send = (files: FileList) => {
    input.files = files;
    form.submit();
  };
  input.onchange = () => form.submit();
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    if (event.dataTransfer?.files.length) send(event.dataTransfer.files);
  });
  const button = form.querySelector("[data-webcam]") as HTMLButtonElement;
  button.onclick = () => {
    button.hidden = true;
    watch(form, (text) => {
      const read = new DataTransfer();
      read.items.add(new File([text], "The code"));
      send(read.files);
    });
  };
}

function watch(form: HTMLFormElement, onWhole: (text: string) => void): void {
  const [video, progress] = [
    form.querySelector("video") as HTMLVideoElement,
    form.querySelector("progress") as HTMLProgressElement,
  ];
  const status = form.querySelector("[data-camera-says]") as HTMLElement;
  const collector = new Collector();
  const finish = (text: string) => {
    camera.stop();
    onWhole(text);
  };
  async function onCode(text: string): Promise<void> {
    if (text.startsWith(PREFIX)) return finish(text);
    status.textContent = "That is not a hand-over or a receipt.";
    if (!text.startsWith(FRAME_PREFIX)) return;
    try {
      const { have, need, whole } = collector.add(text);
      Object.assign(progress, { hidden: false, max: need, value: have });
      status.textContent = `Reading: ${have} of ${need} parts. Hold it in view.`;
      if (whole) finish(asText(whole));
    } catch (error) {
      status.textContent = (error as Error).message;
    }
  }
  const camera = new Camera(video, "user", onCode, (now) => {
    status.textContent = STATUSES[now];
    video.hidden = now !== "live" && now !== "starting";
  });
  camera.start();
}
