import { useLayoutEffect, useRef } from "preact/hooks";
import { captureStrokes, GRID } from "../ui/strokes";

export function SignaturePad({ id, path, onChange }: { id: string; path: string; onChange: (path: string) => void }) {
  const pad = useRef<SVGSVGElement>(null);
  const latest = useRef({ path, onChange });
  latest.current = { path, onChange };
  useLayoutEffect(() => {
    const draw = (next: string) => {
      // Moves can come faster than renders.
      latest.current.path = next;
      latest.current.onChange(next);
    };
    return captureStrokes(pad.current as SVGSVGElement, () => latest.current.path, draw);
  }, []);
  return (
    <div class="signature">
      <svg ref={pad} id={id} viewBox={`0 0 ${GRID.width} ${GRID.height}`} role="img" aria-label="Signature pad">
        <path d={path} />
      </svg>
      {path ? (
        <button type="button" class="plain" onClick={() => onChange("")}>
          Clear
        </button>
      ) : (
        <span class="invitation">Sign here with a finger</span>
      )}
    </div>
  );
}

/** The drawing that the phone's holder made earlier in their shift. */
export function KeptSignature({ path, onRedraw }: { path: string; onRedraw: () => void }) {
  return (
    <div class="kept-signature">
      <svg viewBox={`0 0 ${GRID.width} ${GRID.height}`} role="img" aria-label="Your signature, as drawn earlier">
        <path d={path} />
      </svg>
      <button type="button" onClick={onRedraw}>
        Redraw
      </button>
    </div>
  );
}
