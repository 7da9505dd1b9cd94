import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { recordsRead } from "../store/opening";
import { Icon } from "../ui/Icon";
import { _ } from "../ui/language";
import { announce } from "../ui/notice";
import { Camera, type CameraStatus } from "./camera";
import { decodePhoto } from "./decode";
import type { Facing } from "./stream";
import { useScanner } from "./useScanner";

const troubles = (): Partial<Record<CameraStatus, string>> => ({
  denied: _("The camera is blocked. Allow it in the browser's settings for this site, or type instead."),
  missing: _("This device has no camera. Use a scanner, or type instead."),
  broken: _("The camera would not start. Close other apps that use it, or type instead."),
  "no-decoder": _("The code reader would not start. Update this browser, or use a scanner or type instead."),
});

interface Props {
  prompt: string;
  onCode: (text: string) => Promise<void>;
  /** A kiosk faces its user, and offers nothing to touch. */
  facing?: Facing;
}

/** Every way of reading a code: the camera, a photo, and a scanner that types. */
export function Viewfinder({ prompt, onCode, facing = "environment" }: Props) {
  const video = useRef<HTMLVideoElement>(null);
  const handler = useScanner(onCode);
  const [status, setStatus] = useState<CameraStatus>("starting");
  const [held, setHeld] = useState<string>();
  const camera = useRef<Camera | null>(null);

  useLayoutEffect(() => {
    const started = new Camera(video.current as HTMLVideoElement, facing, handler, setStatus, setHeld);
    camera.current = started;
    const follow = () => (document.hidden ? started.leave() : started.resume());
    document.addEventListener("visibilitychange", follow);
    follow();
    return () => {
      document.removeEventListener("visibilitychange", follow);
      started.leave();
    };
  }, []);

  useEffect(() => {
    // `main.tsx` says so if they cannot be read.
    if (status !== "starting") recordsRead().catch(() => {});
  }, [status]);

  const scanAgain = () => {
    setHeld(undefined);
    if (held) handler(held);
  };
  const trouble = troubles()[status];
  return (
    <div class={`viewfinder ${status} ${facing}`}>
      <video ref={video} muted playsInline aria-label={_("Camera")} />
      {status === "live" && facing === "environment" && <div class="level" />}
      {status === "paused" ? (
        <button type="button" class="resume" onClick={() => camera.current?.start()}>
          <Icon name="camera" /> {_("Tap to start the camera")}
        </button>
      ) : trouble ? (
        <div class="trouble">
          <Icon name="camera-off" />
          <p>{trouble}</p>
          <button type="button" onClick={() => camera.current?.start()}>
            {_("Try the camera again")}
          </button>
        </div>
      ) : (
        <p class="prompt">{status === "live" ? prompt : _("Starting the camera…")}</p>
      )}
      {held && (
        <button type="button" class="again" onClick={scanAgain}>
          {_("Same code: scan it again")}
        </button>
      )}
      {facing === "environment" && (
        <div class="camera-tools">
          {status === "live" && camera.current && <Lens camera={camera.current} />}
          <FromPhoto onCode={handler} />
        </div>
      )}
    </div>
  );
}

/** Only what this camera can do is offered. */
function Lens({ camera }: { camera: Camera }) {
  const [set, change] = useState({ torch: false, zoom: 1 });
  const { torch, zoom } = camera.abilities();
  const adjust = async (changes: Partial<typeof set>) =>
    (await camera.adjust(changes)) && change({ ...set, ...changes });
  return (
    <>
      {torch && (
        <button type="button" aria-label="Torch" aria-pressed={set.torch} onClick={() => adjust({ torch: !set.torch })}>
          <Icon name="flashlight" />
        </button>
      )}
      {zoom && zoom.max >= 2 && (
        <button
          type="button"
          aria-label={`Zoom: ${set.zoom} times`}
          onClick={() => adjust({ zoom: set.zoom < Math.min(3, Math.floor(zoom.max)) ? set.zoom + 1 : 1 })}
        >
          {set.zoom}×
        </button>
      )}
      {camera.lenses.length > 1 && (
        <button type="button" aria-label="Switch lens" onClick={() => camera.nextLens()}>
          <Icon name="switch-camera" />
        </button>
      )}
    </>
  );
}

function FromPhoto({ onCode }: { onCode: Props["onCode"] }) {
  async function read(input: HTMLInputElement) {
    const [file] = input.files ?? [];
    if (!file) return;
    // The browser's own errors are about the file. Any other is the decoder's.
    const text = await decodePhoto(file).catch((error) => (error instanceof DOMException ? undefined : null));
    input.value = "";
    if (text) await onCode(text);
    else if (text === null) announce({ tone: "bad", title: "Photo not read", detail: troubles()["no-decoder"] });
    else announce({ tone: "warn", title: "No code in that photo", detail: "Get closer, hold still, and avoid glare." });
  }
  return (
    <label class="button">
      <Icon name="image" />
      <input
        class="unseen"
        type="file"
        accept="image/*"
        aria-label="Read a code from a photo"
        onChange={(event) => read(event.currentTarget)}
      />
    </label>
  );
}
