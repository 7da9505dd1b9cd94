/** Runs the camera and reports each code once for as long as it stays in view. */

import { recall, remember } from "../store/drafts";
import { decode } from "./decode";

const FRAME_GAP_MS = 60;
/** A code has left the view once it is missing from this many frames, over this long. */
const GONE = { frames: 5, ms: 1500 };
const STALLED_MS = 4000;

export type CameraStatus = "starting" | "live" | "denied" | "missing" | "broken";

export type Facing = "environment" | "user";

interface Abilities {
  torch?: boolean;
  zoom?: { max: number };
}

export class Camera {
  private stream?: MediaStream;
  /** Grows at each start and stop, which ends the loop of the run before. */
  private run = 0;
  private readonly inView = new Map<string, { at: number; missed: number }>();
  lenses: string[] = [];

  constructor(
    private readonly video: HTMLVideoElement,
    private readonly facing: Facing,
    private readonly onCode: (text: string) => Promise<void>,
    private readonly onStatus: (status: CameraStatus) => void,
  ) {}

  async start(): Promise<void> {
    this.stop();
    const run = this.run;
    this.onStatus("starting");
    try {
      const stream = await this.open();
      if (run !== this.run) return release(stream);
      this.video.srcObject = this.stream = stream;
      await this.video.play();
      const devices = await navigator.mediaDevices.enumerateDevices();
      this.lenses = devices.filter(({ kind }) => kind === "videoinput").map(({ deviceId }) => deviceId);
      this.onStatus("live");
      await this.watch(run);
    } catch (error) {
      const name = error instanceof DOMException ? error.name : "";
      if (run === this.run)
        this.onStatus(name === "NotAllowedError" ? "denied" : name === "NotFoundError" ? "missing" : "broken");
    }
  }

  stop(): void {
    this.run++;
    if (this.stream) release(this.stream);
    this.stream = undefined;
  }

  abilities(): Abilities {
    return (this.track()?.getCapabilities?.() ?? {}) as Abilities;
  }

  adjust(changes: object): Promise<boolean> {
    return (this.track()?.applyConstraints({ advanced: [changes] }) ?? Promise.reject()).then(
      () => true,
      () => false,
    );
  }

  /** The lens that a phone picks may be the wide one, which will not focus on a tag. The choice is remembered. */
  nextLens(): void {
    const current = this.lenses.indexOf(recall<string>("lens") ?? this.track()?.getSettings().deviceId ?? "");
    remember("lens", this.lenses[(current + 1) % this.lenses.length]);
    this.start();
  }

  private track(): MediaStreamTrack | undefined {
    return this.stream?.getVideoTracks()[0];
  }

  private open(): Promise<MediaStream> {
    const ask = (which: MediaTrackConstraints) =>
      navigator.mediaDevices.getUserMedia({ video: { width: { ideal: 1920 }, height: { ideal: 1080 }, ...which } });
    const usual = () => ask({ facingMode: this.facing });
    const lens = this.facing === "environment" && recall<string>("lens");
    return lens ? ask({ deviceId: { exact: lens } }).catch(usual) : usual();
  }

  private async watch(run: number): Promise<void> {
    let moved = { to: -1, at: performance.now() };
    for (const seen of this.inView.values()) Object.assign(seen, { at: moved.at, missed: 0 });
    while (run === this.run) {
      // A video's clock can run on after its camera has stopped.
      const flowing = this.track()?.readyState === "live" && !this.track()?.muted;
      if (flowing && this.video.currentTime !== moved.to && this.video.videoWidth) {
        const to = this.video.currentTime;
        const text = await decode(this.video);
        if (run === this.run && this.isNew(text)) await this.onCode(text);
        moved = { to, at: performance.now() };
      } else if (performance.now() - moved.at > STALLED_MS) {
        // After a call or a screen lock, some phones go on showing a dead stream.
        return this.start();
      }
      await new Promise((resume) => setTimeout(resume, FRAME_GAP_MS));
    }
  }

  private isNew(text: string | undefined): text is string {
    const at = performance.now();
    for (const [code, seen] of this.inView) {
      if (code !== text && ++seen.missed >= GONE.frames && at - seen.at > GONE.ms) this.inView.delete(code);
    }
    if (!text) return false;
    const known = this.inView.has(text);
    this.inView.set(text, { at, missed: 0 });
    return !known;
  }
}

function release(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}
